"""Small campaigns for tests, and the command run in this process."""

import json
from pathlib import Path

import numpy as np
from click.testing import CliRunner

from labdata.records import Channel, Readings
from torsionlab.cli import main

ROOT = Path(__file__).parents[1]
#: The sheet of a beam with stirrups that has only its peak torque, in kN·m.
RESULTS_ALONE = """
id = "B{0}"
section = {{ shape = "rectangle", width = "250 mm", height = "400 mm" }}
concrete = {{ compressive_strength = "30 MPa" }}
steel = {{ yield_force = "370 kN", yield_strength = "400 MPa" }}
stirrups = {{ diameter = "8 mm", spacing = "100 mm", cover = "20 mm" }}
results = {{ peak_torque = "{0} kN*m" }}
"""


def command(*arguments, status=0, stdin=None):
    result = CliRunner().invoke(
        main, list(map(str, arguments)), input=stdin, catch_exceptions=False
    )
    assert result.exit_code == status, result.output
    return result


def as_json(*arguments, status=0):
    return json.loads(command(*arguments, "--json", status=status).stdout)


def edit(path, old, new):
    text = path.read_bytes().decode()
    assert old in text
    path.write_bytes(text.replace(old, new, 1).encode())


def readings_of(**columns):
    """Readings from name=(values, unit) or name=values."""
    channels = {
        name: Channel(np.array(c[0], float), c[1])
        if isinstance(c, tuple)
        else Channel(np.array(c, float))
        for name, c in columns.items()
    }
    rows = len(next(iter(channels.values())).values)
    return Readings("journal.csv", [str(n) for n in range(rows)], channels)


def snapshot(folder):
    return {
        p.relative_to(folder): p.read_bytes()
        for p in folder.rglob("*")
        if p.is_file() and p.name != ".lock"
    }
