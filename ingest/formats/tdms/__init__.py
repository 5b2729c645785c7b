"""National Instruments TDMS files."""

from ingest.formats.tdms.groups import read, recognises
