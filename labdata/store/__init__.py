"""The versioned Parquet store of tests and fits."""

from labdata.store.parquet import read_warnings, to_arrow
from labdata.store.revisions import Store
from labdata.store.writer import Writer
