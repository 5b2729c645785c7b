"""The tables of predictions and plans."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from dashboards.tables import Cell, Heading, Table, table
from dashboards.tables.strength import governs_text
from dashboards.translations import Locale, names
from fitting.prediction import RESULTS, SWEEPS, Prediction, Sweep
from model.messages import msg
from model.stirrups import Capacity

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
_MAIN = (
    *("stiffness", "stiffness_ratio", "dowel_x", "dowel_z", "concrete_shear_force"),
    *("concrete_share", "slip", "crack_rotation", "knag", "first_crack_torque", "failure_torque"),
)
_WITHOUT_STIRRUPS = ("failure_torque", msg("Failure torque without stirrups"), "torque")
_BENDING = [
    ("neutral_axis_angle", msg("Neutral axis angle"), "angle"),
    ("compression_depth", msg("Compression depth"), "length"),
    ("steel_strain", msg("Steel strain"), "number"),
    ("cracking_moment", msg("Cracking moment"), "moment"),
    ("capacity", "Capacity", "moment"),
    ("cover", "Cover", "length"),
    *_CRACKS,
    ("strain_difference", msg("Mean strain of steel less concrete"), "number"),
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


def at_torque(torque: float, locale: Locale) -> str:
    if not torque:
        return locale.translate("At a small torque")
    return locale.translate(msg("Torque {}", locale.quantity(torque, "torque", 4)))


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
    main = [(key, names.RESULTS[key], RESULTS[key]) for key in _MAIN]
    shares = [
        (key, msg("Torque share: {}", text.lower()), "torque") for key, text in names.SHARES.items()
    ]
    lines = [
        *_CRACKS,
        *_TORSION[:2],
        main[0],
        *_TORSION[2:4],
        *main[1:9],
        *_TORSION[4:6],
        *shares,
        *main[9:],
        ("twist", msg("Twist on the whole curve"), "twist rate"),
        *_TORSION[6:],
    ]
    if "theories" in results[0]:
        lines = [_WITHOUT_STIRRUPS if line[0] == "failure_torque" else line for line in lines]
    if not results[0]["crack_height"]:  # All methods are then one, and say nothing of a crack.
        lines = [line for line in lines if line not in (*main[1:9], *shares)]
        flat = {msg("Value"): flat[results[0]["method"]]}
    return _listing(locale, at_torque(results[0]["torque"], locale), lines, flat)


def dowels(results: Sequence[Prediction], locale: Locale) -> Table:
    rows = [
        [
            n,
            result["method"],
            bar["x"],
            bar["z"],
            bar["knag"],
            msg("yes") if bar["capped"] else msg("no"),
        ]
        for result in results
        for n, bar in enumerate(result["dowel_forces"], start=1)
    ]
    columns: list[Heading] = [
        (msg("Bar"), "number"),
        msg("Method"),
        ("Qx", "dowel force", 4),
        ("Qz", "dowel force", 4),
        ("Knag", "number"),
        msg("At its cap"),
    ]
    return table(locale, "dowels", msg("Dowel forces"), columns, rows)


def peak_torques(result: Prediction, locale: Locale) -> Table:
    """A beam with stirrups by each theory."""
    found = {
        name: Capacity(*(own[field.name] for field in fields(Capacity)))
        for name, own in result["capacities"].items()
    }
    rows = [
        [name, own.cracking_torque, own.peak_torque, own.strut_angle, governs_text(own, locale)]
        for name, own in found.items()
    ]
    columns: list[Heading] = [
        msg("Theory"),
        (msg("Cracking torque"), "moment", 4),
        (msg("Peak torque"), "moment", 4),
        (msg("Angle of the struts"), "angle"),
        msg("What governs"),
    ]
    return table(locale, "theories", msg("With the stirrups"), columns, rows)


def whole_curve(result: Prediction, locale: Locale, most: int | None = None) -> Table:
    """Theory's curve; or about `most` of its points, with the first crack and the peak."""
    points = [(point["torque"], point["twist"]) for point in result["curve"]]
    marks = {max(points): msg("Peak")}
    if cracking := result["capacities"]["truss"]["cracking_torque"]:
        marks[min(points, key=lambda point: abs(point[0] - cracking))] = msg("First inclined crack")
    shown = {*points[:: -(-len(points) // (most or len(points)))], points[-1], *marks}
    rows: list[list[Cell]] = [
        [*point, locale.translate(marks.get(point, ""))] for point in points if point in shown
    ]
    columns: list[Heading] = [(msg("Torque"), "moment", 4), (msg("Twist"), "twist rate", 4), ""]
    return table(locale, "curve", msg("The whole curve, by the softened truss"), columns, rows)


def bending(result: Mapping[str, Any], locale: Locale) -> Table:
    title = msg(
        "Moment {} at {}",
        locale.quantity(result["moment"], "moment", 4),
        locale.quantity(result["angle"], "angle"),
    )
    both = {msg("Paper B"): result, "EN 1992-1-1": result["ec2"]}
    note = msg("The crack spacing of paper B is the mean one; that of EN 1992-1-1 is the largest.")
    return replace(_listing(locale, title, _BENDING, both), note=locale.translate(note))


def sweep_rows(found: Sweep) -> dict[str, list[dict]]:
    """A sweep's rows for each method, solid's first where no method was asked for."""
    methods: dict[str, dict[float, dict]] = {}
    for row in (*found.get("solid", found)["rows"], *found["rows"]):
        methods.setdefault(row["method"], {})[row["value"]] = row
    return {method: list(rows.values()) for method, rows in methods.items()}


def sweep(found: Sweep, locale: Locale) -> Table:
    shown, what = found["results"], found["sweep"]
    columns: list[Heading] = [(names.SWEEPS[what], SWEEPS[what], 4), msg("Method")]
    columns += [(names.RESULTS[key], RESULTS[key], 4) for key in shown]
    rows = [
        [row["value"], method, *(row[key] for key in shown)]
        for method, own in sweep_rows(found).items()
        for row in own
        if not row["reason"]
    ]
    return table(locale, "sweep", at_torque(found["torque"], locale), columns, rows)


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
    return [each for each in made if each.rows]
