"""Units: as labs write them, and as results are shown."""

from labdata.units.display import SYSTEMS
from labdata.units.reading import (
    KINDS,
    UnitError,
    as_stored,
    inside_size,
    named,
    read_any,
    read_degrees,
    read_number,
    read_quantity,
    read_unit,
    unit_ratio,
)
