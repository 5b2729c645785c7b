"""Theory against real concrete: the third-party tables in TORSIONLAB_REFERENCE_DATA."""

import csv
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import torsionlab
from fitting.comparison import Statistics, compare_groups
from model.beam import Bar, Beam, Concrete, Steel, modulus_from_strength, tensile_from_strength
from model.bending import crack_width
from model.sections import rectangle

POWER_LAW = "k * b * h * fc^a * (Bars * Stirrups)^c"


def peak_torques(folder: Path) -> dict[str, Any]:
    """What `run` says of each theory."""
    with TemporaryDirectory() as out:
        return torsionlab.run(folder / "beams-with-stirrups", out)["theories"]


def power_law(folder: Path, series: str | None) -> Any:
    """What `formula` says of a power law."""
    table = folder / "beams-with-stirrups" / "beams.csv"
    return torsionlab.formula(table, "Peak torque", POWER_LAW, series=series)


def _bent_beam(row: dict[str, str]) -> Beam:
    """The bars stand evenly in one row."""
    width, height, depth, strength, steel, count, diameter = (
        float(row[name])
        for name in (
            *("b (mm)", "h (mm)", "d (mm)", "fc (MPa)", "fy (MPa)"),
            *("Bars, assumed", "Diameter, assumed (mm)"),
        )
    )
    places = width * ((np.arange(count) + 0.5) / count - 0.5)
    return Beam(
        rectangle(width, height),
        Concrete(modulus_from_strength(strength), 0.2, strength, tensile_from_strength(strength)),
        tuple(Bar(x, height - depth, diameter) for x in places.tolist()),
        Steel(yield_strength=steel),
        cover=height - depth - diameter / 2,
    )


def cracks(folder: Path) -> dict[str, tuple[Statistics, list[Statistics]]]:
    """Measured over predicted "spacing" and "height": of all the beams, and of each series."""
    with (folder / "crack-spacing" / "beams.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    states = [crack_width(_bent_beam(row), 1e6 * float(row["Moment (kN*m)"])) for row in rows]
    series = [row["Series"] for row in rows]
    columns = {"spacing": "Mean spacing (mm)", "height": "Tallest crack (mm)"}
    found = {}
    for name, column in columns.items():
        measured = np.array([float(row[column]) for row in rows])
        predicted = np.array([float(getattr(state, f"crack_{name}")) for state in states])
        found[name] = compare_groups(measured, predicted, series, series)
    return found
