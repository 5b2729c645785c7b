"""A campaign's folder: finding its tests, and putting their files into the store."""

from ingest.campaign.contents import campaign_files
from ingest.campaign.entries import Entry
from ingest.campaign.files import (
    SETTINGS_FILE,
    locate,
    named_files,
    natural,
    path_in,
    read_text,
    sheet_paths,
)
from ingest.campaign.listing import (
    campaign_tables,
    find_test,
    list_tests,
    read_sheet,
    removed_tests,
    set_removed,
)
from ingest.campaign.new_sheet import write_new_sheet
from ingest.campaign.storing import (
    Checksums,
    Outcome,
    ingest_campaign,
    ingest_sheet,
    is_planned,
    is_stored,
    read_sheets,
    read_test,
)
