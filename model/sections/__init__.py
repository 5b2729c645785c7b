"""Cross-sections and their plane geometry, in mm."""

from model.sections.shapes import (
    ROUNDING,
    Layer,
    Section,
    above,
    as_shapely,
    between,
    box,
    circle,
    given,
    i_section,
    polygon,
    rectangle,
    tee,
    tube,
)
