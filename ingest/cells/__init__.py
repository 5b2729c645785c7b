"""What one cell holds: text in its encoding, a number, a time, or a name with a unit."""

from ingest.cells.clock import Clock, is_utc
from ingest.cells.decimals import Decimals
from ingest.cells.decoding import Encoding, decode, detect_encoding, doubt_about
from ingest.cells.grid import (
    EMPTY,
    GARBLED,
    MISSING,
    TIME,
    VALUE,
    WORDS,
    Area,
    Cell,
    Grid,
    Percent,
    Row,
    Source,
    as_text,
    column_index,
    column_letters,
    kind_of,
    make_rows,
)
from ingest.cells.labels import REMARKS, STEP, bare_unit, is_unit, split_label, tidy
from ingest.cells.numerals import NO_READING, OTHER_MARK, marker_values, rough_value
