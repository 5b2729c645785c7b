"""From a file's tables to what was asked for: a sheet's channels, crack widths, or two columns."""

from ingest.channels.frames import record_from_frame
from ingest.channels.load import load_readings
from ingest.channels.pairs import read_pairs
from ingest.channels.selection import by_role, choose, offer
from ingest.channels.values import Values, read_values
from ingest.channels.widths import load_widths
