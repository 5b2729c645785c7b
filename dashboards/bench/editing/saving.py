"""Finding a test for the page, and writing its sheet, whether it is a file or a table's row."""

from dashboards.bench.folder import Folder
from ingest.campaign import Entry, find_test
from labdata.sheet import Sheet


def entry_of(folder: Folder, name: str) -> Entry:
    """The test with this id, or with this sheet file's name."""
    entry = find_test(folder.root, name, guard=folder.inside)
    folder.inside(entry.path)
    return entry


def checked(folder: Folder, text: str, name: str) -> Sheet:
    """The sheet in a text, if it is fit to be saved."""
    sheet = folder.parsed(text, name)
    sheet.beam()
    if sheet.readings:
        sheet.require_rig()
    return sheet
