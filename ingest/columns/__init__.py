"""From the blocks that `layout` finds to tables of named columns."""

from ingest.columns.assembly import Body, LoadedTable, find_bodies, load_tables
from ingest.columns.conversion import Converter
from ingest.columns.description import Channel
