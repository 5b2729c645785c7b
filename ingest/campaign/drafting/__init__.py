"""A campaign.toml drafted from a lab's workbook: what it says, and what must be asked."""

from ingest.campaign.drafting.draft import Draft, draft_campaign, is_unedited_draft
from ingest.campaign.drafting.questions import Question
