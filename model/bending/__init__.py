"""A cracked section in plane or skew bending: its capacity, and the width of its cracks."""

from model.bending.widths import PLANE_VARIATION, SKEW_VARIATION, capacity, crack_width
