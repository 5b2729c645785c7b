"""The boxes of a test's form, group by group."""

from dashboards.bench.editing.groups import beam, rig
from dashboards.bench.editing.groups.parts import Group, Rows
from dashboards.bench.editing.groups.rig import ACTIONS

GROUPS = (
    beam.TEST,
    beam.SECTION,
    beam.MATERIALS,
    beam.STIRRUPS,
    beam.CRACKS,
    rig.LOAD,
    rig.GAUGES,
    beam.RESULTS,
    beam.WIDTHS,
)
LISTS = {rows.path: rows for group in GROUPS for rows in group.rows}
