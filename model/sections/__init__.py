"""Cross-sections and their plane geometry, in mm."""

from model.sections.shapes import (
    ROUNDING,
    SHARP_TURN,
    Layer,
    Section,
    above,
    as_shapely,
    between,
    box,
    circle,
    given,
    hollow_core,
    i_section,
    polygon,
    rectangle,
    simplified,
    tee,
    tube,
)
