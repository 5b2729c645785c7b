"""Writes docs/validation.md, computing every figure on it."""

import os
import sys
from pathlib import Path

import numpy as np

from benchmarks import _experiment as experiment
from benchmarks import _hooped
from benchmarks import _references as references
from benchmarks._markdown import percent, span, table
from benchmarks._spread import (
    CRACK_FRACTIONS,
    QUICK_METHODS,
    SPECIMENS,
    STRESS,
    Comparison,
    compare,
)
from model.bending import crack_width
from model.normal_cracks import respond, torsion_constant
from model.settings import Options
from model.stirrups import capacities

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"
TRUSTED = 0.15

Spread = dict[str, dict[bool, Comparison]]

INTRODUCTION = """\
# Validation

`python -m benchmarks.validation` writes this page; do not edit it by hand. The methods are
described in [theory.md](theory.md).

The first part compares theory with measurements on concrete, by others. **Knag, the twist of a
beam, the cracking torque and crack width have met no such measurement.** The tables of tests are
not part of this project; the command reads them from the folder that `TORSIONLAB_REFERENCE_DATA`
names. A ratio is measured over predicted. Intervals are 95 %, and count series, not beams."""

CALCULATIONS = """\
## One calculation against another

All that follows compares calculations, and shows no agreement with experiment: the papers on
normal cracks do not publish their readings. `solid` is the yardstick because it makes the fewest
assumptions, but it too takes the concrete as elastic, the crack faces as frictionless and the
bearing law as true."""

ADVICE = f"""\
## Which method to trust

Use `solid` for a number that you will publish, and `slip-lines` for many bar layouts in one
section. The other methods are for reproducing the papers and for first estimates. The table lists
those whose stiffness stays within {100 * TRUSTED:g} % of `solid` at every crack height tried, best
first, each with its worst error. Find the row nearest to your beam."""


def trusted(comparison: Comparison) -> str:
    worst = sorted((max(map(abs, e)), name) for name, e in comparison.stiffness_errors.items())
    return ", ".join(f"`{name}` {100 * e:.1f} %" for e, name in worst if e <= TRUSTED) or "none"


def against_solid(spread: Spread) -> list[str]:
    methods = [f"`{name}`" for name in QUICK_METHODS]

    def errors(bars: bool) -> str:
        rows = [
            [name, span(both[bars].remaining, ".2f")]
            + [
                span([100 * e for e in both[bars].stiffness_errors.get(m, [])], "+z.0f")
                for m in QUICK_METHODS
            ]
            for name, both in spread.items()
        ]
        return table(["section", "B / B0 by `solid`", *methods], rows)

    rotations = [
        [name, *(span(both[True].rotation_ratios.get(m, []), ".2f") for m in QUICK_METHODS)]
        for name, both in spread.items()
    ]
    layouts = [
        [
            name,
            f"{bar.diameter:g}",
            f"±{bar.x:g}",
            f"{bar.z:g}",
            f"{spacing:g}",
            f"{100 * max(spread[name][True].mesh_errors):.1f} %",
        ]
        for name, (_, bar, spacing) in SPECIMENS.items()
    ]
    return [
        ADVICE,
        table(
            ["section, mm", "with two bars", "without bars"],
            ([name, trusted(both[True]), trusted(both[False])] for name, both in spread.items()),
        ),
        "## The quick methods against `solid`",
        f"Each range covers cracks of {', '.join(map(str, CRACK_FRACTIONS))} times the height. J "
        "is exact, Knag is computed, and the torque would stress the uncracked section to "
        f"{STRESS} MPa.",
        "### Error in stiffness with two bars, %\n\nA positive error is too stiff.",
        errors(True),
        "### Error in stiffness without bars, %",
        errors(False),
        "### Crack rotation with two bars, as a multiple of `solid`'s",
        "A calibration works on the crack's rotation, which is a small part of the twist. A "
        "method can be close in stiffness and far out here. A Knag or a bearing factor fitted "
        "with it then absorbs the method's own error, and holds only for that method and for "
        "similar beams.",
        table(["section", *methods], rotations),
        "### The beams",
        table(
            ["section", "bar diameter", "x", "z", "crack spacing", "estimated mesh error, at most"],
            layouts,
        ),
    ]


def reference_values() -> list[str]:
    def row(case: str, name: str, value: float, expected: float, allowed: float) -> list[str]:
        difference = percent(value / expected - 1, 3) if expected else f"{value:z.6f}"
        shown = f"{value:.6g}" if expected else f"{value:z.6f}"
        return [case, f"`{name}`", f"{expected:.6g}", shown, difference, f"{100 * allowed:g} %"]

    torsion = [
        row(case.label, name, float(np.max(getattr(case.respond(), name))), value, case.tolerance)
        for case in references.TORSION_CASES
        for name, value in case.expected.items()
    ]
    constants = [
        row(name, "torsion_constant", torsion_constant(section), value, 0.001)
        for name, (section, value) in references.TORSION_CONSTANTS.items()
    ]
    bending = []
    for degrees, values in references.BENDING_CASES.items():
        result = crack_width(references.BENT_BEAM, references.BENDING_MOMENT, np.radians(degrees))
        for name, value in zip(references.BENDING_FIELDS, values, strict=True):
            bending.append(row(f"{degrees}°", name, float(getattr(result, name)), value, 0.003))
    stirrups = [
        row(f"fc {case.strength}", name, own.peak_torque, case.peaks[name] * 1e6, 0.005)
        for case in _hooped.REFERENCES
        for name, own in capacities([case.beam()])[0].theories.items()
    ]
    header = ["case", "quantity", "reference", "torsionlab", "difference", "allowed"]
    return [
        "## Independently computed reference values\n\nUnits are N, mm, MPa and rad.",
        "### Torsion",
        "Ec is 25,000, ν 0.2, Es 200,000, νs 0.3 and the crack spacing 300. R is a 100 x 200 "
        "rectangle under 300 N·m, with two 10 mm bars at x = ±25, z = 25. I is 220 high with a "
        "30 mm web and flanges of 300 x 30 and 90 x 40, under 100 N·m, with the same bars at z "
        "= 20. The number is the crack's height. J is the sum of rectangles unless marked "
        "exact.",
        table(header, torsion),
        "### Exact torsion constant",
        table(header, constants),
        "### Peak torque with stirrups",
        "Rectangles of 254 x 381 with a 216 x 343 hoop. In turn, Al and fyl are "
        + "; ".join("{} and {}".format(*case.bars) for case in _hooped.REFERENCES)
        + ". At / s and fyt are "
        + "; ".join("{} and {}".format(*case.stirrups) for case in _hooped.REFERENCES)
        + ".",
        table(header, stirrups),
        "### Skew bending",
        "A 200 x 400 rectangle under 50 kN·m, with three ribbed 16 mm bars at x = -62, 0 and 62,\n"
        "z = 38, and 30 of cover. fc is 28, Ec 30,000, the peak strain 0.002, fct 2.2 and fy 500.",
        table(header, bending),
    ]


def convergence() -> list[str]:
    beam, rows = references.reference_beam("R150", bars=False), []
    for level in (-1, 0, 1, 2, None):
        result = respond(beam, 1e5, "solid", options=Options(refinement=level))
        error = percent(float(result.stiffness) / 1.847e11 - 1)
        name = "default" if level is None else level
        rows.append(
            [name, f"{result.stiffness:.4g}", error, f"{100 * (result.mesh_error or 0):.2f} %"]
        )
    return [
        "## Convergence of `solid`\n\nR150 without bars, whose reference stiffness is 1.847e11 "
        "N·mm².",
        table(["refinement", "stiffness", "difference", "`mesh_error`"], rows),
    ]


def published() -> list[str]:
    summary, ratios = [], {}
    for flange in (50, 40):
        beams, columns = references.published_table(flange)
        twists = {
            "method": references.block_twists(beams, "stepped"),
            "lira": references.block_twists(beams, "solid"),
        }
        ratios = {name: columns[name] / twists[name] for name in twists}
        summary.append(
            [f"{flange} mm", *(f"{100 * references.scatter(r):.2f} %" for r in ratios.values())]
        )
    scaled = {name: columns[name] / ratio * ratio.mean() for name, ratio in ratios.items()}
    values = np.column_stack([columns["method"], scaled["method"], columns["lira"], scaled["lira"]])
    two_tee = np.abs(references.block_twists(beams, "two-tee") / twists["lira"] - 1).max()
    slips = []
    for height in (100, 150):
        for name, line, solid in zip(
            ("across", "up"), *references.published_slips(height), strict=True
        ):
            slips.append(
                [height, name, f"{line:.4f}", f"{solid:.4f}", percent(solid / line - 1, 1)]
            )
    return [
        "## Published values\n\n### Table 1 of papers C and E",
        "The papers give 18 displacements of I-blocks without bars, by their stepped method and "
        "by the Lira program, but not the torque, modulus or radius behind them. So each column "
        "is compared after one scale factor, by the coefficient of variation of published over "
        "computed. `stepped` uses J by rectangles. The printed bottom flange is 50 mm thick; "
        "the printed total height implies 40.",
        table(["bottom flange", "their method / `stepped`", "Lira / `solid`"], summary),
        f"With 40 mm, `two-tee` (J by rectangles) is within {100 * two_tee:.1f} % of `solid` on "
        "all 18, and the scaled displacements in mm are:",
        table(
            ["case", "their method", "`stepped`", "Lira", "`solid`"],
            ([number, *(f"{v:.2f}" for v in row)] for number, row in enumerate(values, 1)),
        ),
        "### Equation 2 of paper D",
        "The crack faces' movement at the soffit corner of an I-block, in mm. The paper gives "
        "neither the height nor the block's length; 220 and 400 mm are assumed.",
        table(["crack height", "direction", "published line", "`solid`", "difference"], slips),
    ]


def main() -> None:
    if not (folder := os.environ.get("TORSIONLAB_REFERENCE_DATA")):
        sys.exit("Set TORSIONLAB_REFERENCE_DATA to the folder with the tables of real tests.")
    spread = {}
    for name, specimen in SPECIMENS.items():
        print(f"Comparing the methods on the {name}", flush=True)
        spread[name] = compare(specimen)
    parts = [
        INTRODUCTION,
        *experiment.peak_torque_part(Path(folder)),
        *experiment.cracks_part(Path(folder)),
        CALCULATIONS,
        *against_solid(spread),
        *reference_values(),
        *convergence(),
        *published(),
    ]
    PAGE.write_text("\n\n".join(parts) + "\n", encoding="utf-8", newline="\n")
    print(f"Wrote {PAGE}")


if __name__ == "__main__":
    main()
