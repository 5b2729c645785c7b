"""A campaign from a table: `[specimens]` in campaign.toml makes a test of each row."""

from ingest.campaign.specimens.rows import Specimen, SpecimensKeys, read_specimens
from ingest.campaign.specimens.table import Heading, Value, View, is_dash, views
