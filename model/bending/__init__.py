"""A cracked section in plane or skew bending: its capacity, its stiffness, and its cracks."""

from model.bending.eurocode import eurocode_width
from model.bending.stiffness import bending_stiffness, uncracked_bending_stiffness
from model.bending.widths import PLANE_VARIATION, SKEW_VARIATION, capacity, crack_width
