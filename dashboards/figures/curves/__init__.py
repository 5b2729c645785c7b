"""A test's curves: the lines that can be drawn of it, and its own figures."""

from dashboards.figures.curves.one_test import channel_torque, curve
from dashboards.figures.curves.theories import THEORIES, Source, sources_of
