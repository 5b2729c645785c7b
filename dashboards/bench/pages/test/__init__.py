"""The pages of one test."""

from dashboards.bench.pages.test import (
    assignment,
    file,
    head,
    log,
    overview,
    photos,
    readings,
    sheet,
    units,
)

PAGES = {"/test": overview, "/sheet": sheet, "/log": log, "/file": file}
#: Parts of them with callbacks of their own.
PARTS = assignment, head, photos, readings, units
