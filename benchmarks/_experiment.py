"""Theory against real concrete: the third-party tables in TORSIONLAB_REFERENCE_DATA."""

import csv
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import torsionlab
from benchmarks._markdown import span, table
from fitting.comparison import Statistics, compare_groups
from model.beam import Bar, Beam, Concrete, Steel, modulus_from_strength, tensile_from_strength
from model.bending import PLANE_VARIATION, SKEW_VARIATION, crack_width
from model.bending.widths import characteristic_width
from model.sections import rectangle

POWER_LAW = "k * b * h * fc^a * (Bars * Stirrups)^c"

PEAK_TORQUE = """\
**Source.** `torsion data.csv` of the repository Mehta-eng/torsion-prediction-ml-framework (MIT
licence), which names neither the beams nor the experimenters. It appears to hold the collection of
Bernardo, Teixeira, De Domenico and Gama (2022, *Materials* 15, 3827). Repeated rows are left out,
and its two steel columns, which are swapped, are put right. Sixteen beams also stand in a second
source, with the same torques to 0.3 %.

**Caveats.** No value was checked against a test report. The series are model-labelled from the
section sizes. Some beams were hollow, but no wall is given, so all are taken as solid. The steel's
area and strength are not given apart, so 450 MPa is assumed; 350 or 600 moves `truss` by 3 to 5 %.
The codes are used with mean strengths and no safety factor. Boxes, circles, tees, I-sections and
beams with normal cracks are not tested by this table."""

CRACKS = """\
**Source.** Three-point tests at Toronto, Purdue and the PCA, from the workbook and crack maps of
the repository Rouzbehe/FullRC-Beam-Slab-Image-Based-Load-Estimation (no licence stated).

**Caveats.** No value was checked against a test report. The cracks are model-labelled: a script
found them in the maps, near mid-span at the last stage below the peak. Only the bars' total area is
known, so their number and diameter are assumed, and they stand in one row. The cover follows from
the effective depth, and the concrete's other values from its strength. The tallest crack is set
against the height of the neutral axis. All is plane bending, and no width was measured."""

#: Base, Read, Beeby and Taylor (1966), on 133 beams in plane bending.
MEASURED_VARIATION = 0.42

VARIATION = """\
**Source.** Base, Read, Beeby and Taylor (1966, Cement and Concrete Association, Research Report
18).

**Caveats.** This is their published figure, quoted without their readings at hand. It supports the
default for plane bending only. It does not test the value for skew bending, nor the estimate of
`Vw` from twist."""


def peak_torques(folder: Path) -> dict[str, Any]:
    """What `run` says of each theory."""
    with TemporaryDirectory() as out:
        return torsionlab.run(folder / "beams-with-stirrups", out)["theories"]


def power_law(folder: Path, series: str | None) -> Any:
    """What `formula` says of a power law."""
    path = folder / "beams-with-stirrups" / "beams.csv"
    return torsionlab.formula(path, "Peak torque", POWER_LAW, series=series)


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


def scatter(own: Mapping[str, Any]) -> list[str]:
    ends = f"{own['min_ratio']:.2f} to {own['max_ratio']:.2f}"
    return [f"{own['mean_ratio']:.3f}", f"{100 * own['cov']:.1f} %", ends]


def peak_torque_part(folder: Path) -> list[str]:
    theories = peak_torques(folder)
    rows = [
        [
            f"`{name}`",
            *scatter(own),
            f"{own['mean_low']:.2f} to {own['mean_high']:.2f}",
            span([group["mean_ratio"] for group in own["groups"]], ".2f"),
            ", ".join(
                f"times {np.exp(trend['change']):.2f} over the range of {trend['against']}"
                for trend in own["trends"]
                if trend["clear"]
            )
            or "none",
        ]
        for name, own in theories.items()
    ]
    fits = [
        [
            name,
            *(f"{own['value']:.4f}" for own in found["coefficients"].values()),
            *(f"{100 * found[key]['cov']:.1f} %" for key in ("fitted", "left_out")),
        ]
        for name, series in (("rows as independent", None), ("a level for each series", "Series"))
        for found in [power_law(folder, series)]
    ]
    truss = theories["truss"]
    header = ["theory", "mean ratio", "CoV", "range", "interval of the mean", "means of the series"]
    return [
        "## Comparison with experiment",
        f"### Peak torque of {truss['count']} beams with stirrups",
        f"They are rectangles in pure torsion, in {truss['independent']} series. No theory was "
        "tuned to them. The ranges show how far a single beam, or a whole series, can be missed.",
        table([*header, "clear trends"], rows),
        f"On the same beams, `formula` fits `{POWER_LAW}` as below. `Bars` and "
        "`Stirrups` are the steel's yield forces.",
        table(["fit", "k", "a", "c", "CoV", "CoV, each row or series left out"], fits),
        PEAK_TORQUE,
    ]


def cracks_part(folder: Path) -> list[str]:
    found = cracks(folder)
    rows = [
        [f"crack {name}", *scatter(own), span([group["mean_ratio"] for group in groups], ".2f")]
        for name, (own, groups) in found.items()
    ]
    overall = found["spacing"][0]
    variations = {
        "measured on 133 beams in plane bending": MEASURED_VARIATION,
        "default in plane bending": PLANE_VARIATION,
        "default in skew bending": SKEW_VARIATION,
    }
    return [
        f"### Crack spacing and height of {overall['count']} beams and slab strips",
        f"They are in {overall['independent']} series. Theory is paper B's, with nothing fitted.",
        table(["quantity", "mean ratio", "CoV", "range", "means of the series"], rows),
        CRACKS,
        "### Variation of crack width",
        table(
            ["value", "`Vw`", "characteristic over mean width"],
            (
                [name, f"{value:.2f}", f"{characteristic_width(1.0, value):.2f}"]
                for name, value in variations.items()
            ),
        ),
        VARIATION,
    ]
