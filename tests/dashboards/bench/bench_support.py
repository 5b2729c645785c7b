"""A simulated campaign with tests of each kind: a lab's files, a table's row, one to be typed."""

import base64

from benchmarks.campaigns import write_campaign
from dashboards.bench.folder import Folder
from torsionlab.example import torsion_sheet

#: A picture of one pixel.
PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg=="
)
ROWS = """\
# Simulated readings.
[specimens]
table = "specimens.csv"

[specimens.each]
id = "{Mark}"
simulated = true
section = { shape = "rectangle", width = "{b}", height = "200 mm" }
concrete = { modulus = "25 GPa" }
readings = { files = ["{Mark}.csv"] }
torque = { channel = "Load", arm = "500 mm" }
twist = [{ name = "B1", length = "300 mm", end = { gauges = ["D1"], arm = "500 mm" } }]
channels = { D1 = { scale = "0.001 mm" } }
"""


def mixed_campaign(root):
    """R1, R2 and C1 have files; the row Т-1 has the load in kg, and a warm-up; N is to be typed."""
    write_campaign(root)
    typed = torsion_sheet("N", False, 10, 150, False, 1) + '\n[channels.Load]\nunit = "kN"\n'
    (root / "N.toml").write_text(typed, encoding="utf-8")
    (root / "N.csv.history").touch()
    (root / "campaign.toml").write_text(ROWS, encoding="utf-8")
    (root / "specimens.csv").write_text("Mark,b (mm),d (mm)\nТ-1,100,8\nТ-2,110,8\n", "utf-8")
    for name in ("Т-1", "Т-2"):
        lines = [f"{n},{20 * n},{1000 + 31 * n},{18 + n / 10}\n" for n in range(9)]
        text = "Stage,Load (kg),D1,Air (°C)\n" + "".join(lines)
        (root / f"{name}.csv").write_text(text, encoding="utf-8")
    return Folder(root.resolve())
