"""Every result at even steps of a crack's height or spacing, the bars' diameter or the moment."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fitting.prediction import RESULTS, SWEEPS, Sweep, bent, usual_range, varied
from labdata.errors import InputError, suggest
from labdata.progress import Progress, silent
from labdata.sheet import BendingKeys
from model.errors import ModelError
from model.messages import msg
from torsionlab.arguments import quantity
from torsionlab.theory.choice import Theory, mechanics_of
from torsionlab.theory.one_beam import strength_notes

MOST_STEPS = 500
#: A quick method's strength is checked against the solid model's at about this many steps.
CHECKED_STEPS = 6
#: As in figure 5 of paper A, with the stiffness.
_USUAL = ("stiffness", "dowel_x", "dowel_z", "concrete_shear_force", "concrete_share")
_BAND = ("stiffness_ratio_low", "stiffness_ratio_high")
_BENDING = ("bending_stiffness_ratio", "bending_stiffness")
_FOR_FRAME = ("stiffness_ratio", *_BAND, _BENDING[0], "stiffness", _BENDING[1])
_FRAME_NOTES = (
    msg(
        "Each moment's cracks are those of bending theory, fully developed. The uncracked bending "
        "stiffness includes the bars, and the cracked one is a mean along the beam, without creep."
    ),
    msg("Neither stiffness has been compared with a test on a beam cracked by bending."),
)


def _bending(theory: Theory) -> BendingKeys:
    sheet = theory.sheet
    return sheet.bending or BendingKeys.model_construct(
        angle=sheet.cracks.angle if sheet.cracks else 0.0
    )


def _row(theory: Theory, what: str, value: float, torque: float) -> dict[str, Any]:
    """The results at one value, or why the method gives none there."""
    row = {"value": value, "method": theory.method, "reason": None, "notes": []}
    row |= dict.fromkeys(RESULTS)
    beam = theory.sheet.beam()
    try:
        if what == "moment":
            beam, bending = bent(beam, value, _bending(theory), theory.coefficients.spacing_factor)
            row |= bending
        else:
            beam = varied(beam, what, value)
        found: dict[str, Any] = dict(theory.torsion(beam, torque))
    except ModelError as error:
        return row | {"reason": str(error)}
    for axis in "xz":
        found[f"dowel_{axis}"] = max((bar[axis] for bar in found["dowel_forces"]), default=None)
    found["crack_height"] = max(found["crack_height"] or (), default=None)
    found["notes"] = row["notes"] + found["notes"]
    kept = (*RESULTS, "notes", "stiffness_low", "stiffness_high", "uncracked_stiffness")
    return row | {name: found[name] for name in kept if name in found}


def _values(theory: Theory, what: str, span: Sequence[str | None], steps: int) -> list[float]:
    beam = theory.sheet.beam()
    if what not in SWEEPS:
        raise InputError(
            "", "sweep", msg('there is no sweep "{}". {}', what, suggest(what, SWEEPS))
        )
    if steps not in range(2, MOST_STEPS + 1):
        raise InputError("", "steps", msg("a sweep takes from 2 to {} steps", MOST_STEPS))
    if beam.cracks is None and what != "moment":
        cause = msg("a sweep needs a cracked beam; add [cracks]")
        raise InputError(theory.sheet.file, "cracks", cause)
    with mechanics_of(theory.sheet):
        usual = usual_range(beam, what, _bending(theory).angle)
    start, stop = (
        default
        if text is None
        else quantity(text, "torque" if what == "moment" else "length", name)
        for text, default, name in zip(span, usual, ("from", "to"), strict=True)
    )
    return np.linspace(start, stop, steps).tolist()


def _shown(what: str, asked: Sequence[str]) -> list[str]:
    known = [name for name in RESULTS if what == "moment" or name not in _BENDING]
    names = [name.replace("-", "_") for name in asked]
    for name in set(names) - set(known):
        cause = msg('there is no result "{}". {}', name, suggest(name, known))
        raise InputError("", "--result", cause)
    return names or list(_FOR_FRAME if what == "moment" else _USUAL)


def _notes(theory: Theory, what: str, rows: list[dict[str, Any]]) -> list[str]:
    notes = dict.fromkeys(note for row in rows for note in row["notes"])
    gaps = {row["method"]: row["reason"] for row in rows if row["reason"]}
    return [
        *theory.notes,
        *(_FRAME_NOTES if what == "moment" else ()),
        *(
            note if all(note in row["notes"] for row in rows) else msg("In some rows: {}", note)
            for note in notes
        ),
        *(msg("Where {} has no result: {}", method, why) for method, why in gaps.items()),
    ]


def sweep(
    theory: Theory,
    torque: float,
    what: str,
    span: Sequence[str | None] = (None, None),
    steps: int = 11,
    results: Sequence[str] = (),
    progress: Progress = silent,
) -> Sweep:
    """A row for each value and method. `span` is the first and the last value, with their units."""
    assert theory.solid is not None
    values, shown = _values(theory, what, span, steps), _shown(what, results)
    rows: list[dict[str, Any]] = []
    solid: dict[float, dict[str, Any]] = {}
    for done, value in enumerate(values):
        progress(msg("Sweeping"), done, steps)
        rows += [_row(each, what, value, torque) for each in theory.each_method]
        checked = done % -(-steps // CHECKED_STEPS) == 0 or done == steps - 1
        if theory.by_default or (theory.quick and checked and rows[-1]["failure_torque"]):
            solid[value] = _row(theory.solid, what, value, torque)
    if all(row["reason"] for row in rows):
        raise InputError(theory.sheet.file, "", rows[0]["reason"])
    if not results and not any(row[_BAND[0]] for row in (*rows, *solid.values())):
        shown = [name for name in shown if name not in _BAND]
    found: Sweep = {
        "id": theory.sheet.id,
        "sweep": what,
        "torque": torque,
        "rows": rows,
        "notes": _notes(theory, what, rows),
        "results": shown,
    }
    for each in (each for each in theory.each_method if each.quick):
        own = (row for row in rows if row["method"] == each.method and row["value"] in solid)
        excess = strength_notes(each.method, [(row, solid[row["value"]]) for row in own])
        found["notes"] += [msg("In some rows: {}", note) for note in excess]
    if theory.by_default:
        others = [solid[value] for value in values]
        found["solid"] = found | {"rows": others, "notes": _notes(theory.solid, what, others)}
    return found
