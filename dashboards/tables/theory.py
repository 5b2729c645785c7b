"""The tables of predictions and plans."""

from collections.abc import Mapping, Sequence
from typing import Any

from dashboards.tables import Cell, Heading, Table, table
from dashboards.translations import Locale, names
from fitting.prediction import RESULTS, Prediction, Sweep
from model.messages import msg

_CRACKS = [
    ("crack_height", msg("Crack height"), "length"),
    ("crack_spacing", msg("Crack spacing"), "length"),
]
_TORSION = [
    ("torsion_constant", msg("Torsion constant J"), "torsion constant"),
    ("uncracked_stiffness", msg("Uncracked stiffness"), "stiffness"),
    ("stiffness_low", msg("Stiffness of a new block, 95 % from"), "stiffness"),
    ("stiffness_high", msg("Stiffness of a new block, 95 % to"), "stiffness"),
    ("reference_length", msg("Reference length of Knag"), "length"),
    ("mesh_error", msg("Estimated mesh error"), "percent"),
    ("elastic_torque", msg("Elastic torque of the uncracked part"), "torque"),
    ("plastic_torque", msg("Plastic torque of the uncracked part"), "torque"),
]
_BENDING = [
    ("neutral_axis_angle", msg("Neutral axis angle"), "angle"),
    ("compression_depth", msg("Compression depth"), "length"),
    ("steel_strain", msg("Steel strain"), "number"),
    ("cracking_moment", msg("Cracking moment"), "moment"),
    ("capacity", "Capacity", "moment"),
    ("cover", "Cover", "length"),
    *_CRACKS,
    ("mean_width", msg("Mean width"), "length"),
    ("variation", msg("Variation of width"), "number"),
    ("characteristic_width", msg("Characteristic width"), "length"),
]


def _listing(
    locale: Locale,
    title: str,
    lines: Sequence[tuple[str, str, str]],
    results: Mapping[str, Mapping[str, Any]],
) -> Table:
    rows: list[list[Cell]] = []
    for key, text, kind in lines:
        values = [result.get(key) for result in results.values()]
        if any(value is not None for value in values):
            rows.append(
                [
                    locale.heading(text, kind),
                    *(None if v is None else v / locale.size(kind) for v in values),
                ]
            )
    return table(locale, "theory", title, ["", *((name, "number", 4) for name in results)], rows)


def torsion(results: Sequence[Prediction], locale: Locale) -> Table:
    """One beam by one or more methods, a column each."""
    flat = {}
    for result in results:
        forces = {
            f"dowel_{axis}": max((bar[axis] for bar in result["dowel_forces"]), default=None)  # type: ignore[literal-required]
            for axis in "xz"
        }
        heights = {"crack_height": max(result["crack_height"] or (), default=None)}
        flat[result["method"]] = {**result, **result["shares"], **forces, **heights}
    main = [(key, names.RESULTS[key], kind) for key, kind in RESULTS.items()]
    shares = [
        (key, msg("Torque share: {}", text.lower()), "torque") for key, text in names.SHARES.items()
    ]
    lines = [
        *_CRACKS,
        *_TORSION[:2],
        main[0],
        *_TORSION[2:4],
        *main[1:8],
        *_TORSION[4:6],
        *shares,
        *main[8:],
        *_TORSION[6:],
    ]
    return _listing(
        locale, msg("Torque {}", locale.quantity(results[0]["torque"], "torque", 4)), lines, flat
    )


def dowels(result: Prediction, locale: Locale) -> Table:
    rows = [
        [n, bar["x"], bar["z"], bar["knag"], msg("yes") if bar["capped"] else msg("no")]
        for n, bar in enumerate(result["dowel_forces"], start=1)
    ]
    columns: list[Heading] = [
        (msg("Bar"), "number"),
        ("Qx", "dowel force", 4),
        ("Qz", "dowel force", 4),
        ("Knag", "number"),
        msg("At its cap"),
    ]
    return table(locale, "dowels", msg("Dowel forces"), columns, rows)


def bending(result: Mapping[str, Any], locale: Locale) -> Table:
    title = msg(
        "Moment {} at {}",
        locale.quantity(result["moment"], "moment", 4),
        locale.quantity(result["angle"], "angle"),
    )
    return _listing(locale, title, _BENDING, {"Value": result})


def sweep(found: Sweep, locale: Locale) -> Table:
    shown = found["results"]
    columns: list[Heading] = [(names.SWEEPS[found["sweep"]], "length", 4), msg("Method")]
    columns += [(names.RESULTS[key], RESULTS[key], 4) for key in shown]
    rows = [
        [row["value"], row["method"], *(row[key] for key in shown)]
        for row in found["rows"]
        if not row["reason"]
    ]
    return table(
        locale,
        "sweep",
        msg("Torque {}", locale.quantity(found["torque"], "torque", 4)),
        columns,
        rows,
    )


def _expected(locale: Locale, key: str, estimate: Mapping[str, Any]) -> list[Cell]:
    size = locale.size(names.kind(key))
    ends = [
        None if estimate[end] is None else estimate[end] / size for end in ("value", "low", "high")
    ]
    return [*ends, msg(estimate["verdict"])]


def plan(found: Mapping[str, Any], locale: Locale) -> list[Table]:
    numbers: list[Heading] = [
        (msg("Typical estimate"), "number"),
        (msg("95 % from"), "number"),
        (msg("95 % to"), "number"),
        msg("Verdict"),
    ]
    rows = [
        [names.coefficient(locale, key), *_expected(locale, key, e)]
        for key, e in found["expected"].items()
    ]
    made = [table(locale, "plan", msg("Intervals to expect"), [msg("Coefficient"), *numbers], rows)]
    if check := found.get("cross_check"):
        rows = [[names.CROSS_CHECK[key], *_expected(locale, key, e)] for key, e in check.items()]
        title = msg("If the dowels have the assumed Knag, and the beams obey the solid model")
        made.append(table(locale, "cross-check", title, [msg("Coefficient"), *numbers], rows))
    if main := found["main"]:
        rows = [
            [a["addition"], *_expected(locale, main, a["expected"][main])[1:]]
            for a in found["additions"]
        ]
        title = msg("{} with one thing added, best first", names.coefficient(locale, main))
        made.append(table(locale, "additions", title, ["Addition", *numbers[1:]], rows))
    return made
