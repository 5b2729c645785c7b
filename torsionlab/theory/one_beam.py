"""One beam at one torque: by the method asked for, by all, or by solid and the published one."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from fitting.prediction import AllMethods, Prediction, with_stirrups
from labdata.errors import InputError
from model.messages import msg
from model.normal_cracks import excess_notes
from torsionlab.arguments import quantity
from torsionlab.theory.choice import Theory, mechanics_of

#: Stiffnesses that differ by less than this share need no word.
CLOSE = 0.05


def applied_torque(theory: Theory, torque: str | None, sweep: str | None = None) -> float:
    """The torque given. A whole curve and a sweep of the moment need none, and then it is zero."""
    if torque is not None:
        return quantity(torque, "torque", "torque")
    if sweep == "moment" or (theory.sheet.stirrups and not sweep):
        return 0.0
    raise InputError("", "--torque", msg('is needed, with its unit, such as "300 N*m"'))


def strength_notes(method: str, pairs: Iterable[tuple[Mapping[str, Any], ...]]) -> list[str]:
    """By how much, at most, a method's strengths exceed solid's, in pairs of their results."""
    ratios = [
        [quick[key] / solid[key] for key in ("first_crack_torque", "failure_torque")]
        for quick, solid in pairs
        if quick["failure_torque"] and solid["failure_torque"] and quick["crack_height"]
    ]
    return excess_notes(method, *map(max, zip(*ratios, strict=True))) if ratios else []


def _alone(theory: Theory, torque: float) -> Prediction:
    beam = theory.sheet.beam()
    with mechanics_of(theory.sheet):
        found = theory.torsion(beam, torque)
        if beam.stirrups:
            found = with_stirrups(found, beam, theory.coefficients, theory.options)
    found["notes"] = theory.notes + found["notes"]
    return found


def _with_solid(theory: Theory, torque: float) -> Prediction:
    assert theory.solid is not None
    found, solid = _alone(theory, torque), None
    if theory.by_default:
        try:
            solid = _alone(theory.solid, torque)
        except InputError as error:
            found["notes"].append(msg("Where {} has no result: {}", "solid", error.cause))
        found["solid"] = solid
        if solid and abs(found["stiffness_ratio"] / solid["stiffness_ratio"] - 1) > CLOSE:
            found["notes"].append(
                msg(
                    "The {} method keeps {:.2f} of the uncracked stiffness, and the solid model "
                    "{:.2f}. The solid model makes fewer assumptions: prefer it.",
                    theory.method,
                    found["stiffness_ratio"],
                    solid["stiffness_ratio"],
                )
            )
    elif theory.quick and found["failure_torque"] and found["crack_height"]:
        with suppress(InputError):
            solid = _alone(theory.solid, torque)
    if solid and theory.quick:
        found["notes"] += strength_notes(theory.method, [(found, solid)])
    return found


def predict(theory: Theory, torque: float) -> Prediction | AllMethods:
    """One method's results; or each method's, with the reason where it has none."""
    if theory.method != "all":
        return _with_solid(theory, torque)
    results, refused = [], {}
    for each in theory.each_method:
        try:
            results.append(_with_solid(each, torque))
        except InputError as error:
            refused[each.method] = error.cause
    if not results:
        raise InputError(theory.sheet.file, "", next(iter(refused.values())))
    return {"id": theory.sheet.id, "methods": results, "not_applicable": refused}
