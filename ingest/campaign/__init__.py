"""A campaign's folder: finding its sheets, and putting their files into the store."""

from ingest.campaign.new_sheet import write_new_sheet
from ingest.campaign.storing import (
    SETTINGS_FILE,
    Outcome,
    ingest_campaign,
    ingest_sheet,
    is_stored,
    locate,
    named_files,
    natural,
    read_sheet,
    read_sheets,
    read_test,
    read_text,
    sheet_paths,
)
