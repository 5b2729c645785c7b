"""From a test's channels to torque, twist and slip."""

from labdata.reduction.bends import knee
from labdata.reduction.branches import MOST_STAGES, group_means, group_starts, noise
from labdata.reduction.channels import corrected_widths
from labdata.reduction.curves import base_twist, reduce_readings, slope, stiffness
from labdata.reduction.envelope import Envelope, envelope, rounding
from labdata.reduction.joining import join
from labdata.reduction.landmarks import Landmarks, landmarks, uncracked_rows
