"""A test's sheet: its keys, their checks, and a template to fill in."""

from labdata.sheet.parsing import Sheet, parse_sheet
from labdata.sheet.rig import (
    ChannelKeys,
    CorrectionKeys,
    FileKeys,
    SlipKeys,
    StationKeys,
    TorqueKeys,
    TwistKeys,
)
from labdata.sheet.schema import Keys, Size, listed, place, validate
from labdata.sheet.specimen import SHAPES, BendingKeys, PointKeys, ResultsKeys
from labdata.sheet.template import sheet_template
from labdata.sheet.toml_text import read_toml
