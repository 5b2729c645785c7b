import json

import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from tests.support import command, edit
from torsionlab.example import bending_sheet
from torsionlab.pipeline import Campaign

NASTY = r"=1+1 </script><b id=x>&\input{a}$_%"


@pytest.fixture(scope="session")
def campaign(tmp_path_factory):
    """Three cracked beams, two controls and a test of crack widths in skew bending."""
    folder = write_campaign(tmp_path_factory.mktemp("beams"), sheet_texts(3, 2, slip=True))
    edit(
        folder / "R1.toml",
        'id = "R1"\nseries = "rectangle"',
        "\n".join(f"{key} = {json.dumps(NASTY)}" for key in ("id", "series", "notes")),
    )
    (folder / "S.toml").write_text(bending_sheet("S", 5), "utf-8")
    rows = "".join(f"60,{n},{0.1 + 0.01 * n:.2f}\n" for n in range(12))
    (folder / "S-widths.csv").write_text(f"Moment (kN*m),Crack,Width (mm)\n{rows}", "utf-8")
    command("run", folder)
    return folder


@pytest.fixture(scope="session")
def analysis(campaign):
    return Campaign.at(campaign).analysis()
