"""Where the tables stand in a grid of cells, be it a worksheet or a text file."""

from ingest.layout.alignment import align_header
from ingest.layout.finder import Block, find_blocks, is_note
from ingest.layout.header import Header, find_header
from ingest.layout.margins import (
    count_constants,
    count_properties,
    count_scribbles,
    count_signatures,
    is_numbering,
    is_unlabelled_summary,
)
from ingest.layout.screening import LeftOut, Screen, Verdict
from ingest.layout.shape import Shape, split_runs, starts_again
