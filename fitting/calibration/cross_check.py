"""The same tests fitted through the solid model and through the rigid section, and compared.

A Knag fitted through the rigid section absorbs that method's own error. The bearing factor
fitted through the solid model does not, so it gives the dowels' own Knag.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fitting.calibration.knag import typical_knag
from fitting.calibration.method import MethodFit, fit_method
from fitting.estimates import (
    BEYOND,
    SOLID_METHODS,
    Calibration,
    CrossCheck,
    Estimate,
    unreliable,
)
from fitting.mixed_model import cutoff
from fitting.settings import Settings
from fitting.twist import Specimen, applicable
from labdata.records import Record
from model.messages import at, msg, sentences
from model.settings import Coefficients

#: The names of the fits that are compared: the user's own, and these two.
OWN, SOLID, RIGID = "own", "solid", "rigid"
#: With more crack heights than this on one section, solving the slip lines is quicker.
MOST_HEIGHTS = 4
#: The lead in the information criterion that favours a method, with many specimens: odds of 7 to 1.
STRONG = 4.0

_CONSTANT = msg(
    "This constant makes the published method fit sections like those tested. It is not the "
    "dowels' own Knag."
)


def solid_settings(candidates: Sequence[Specimen], settings: Settings) -> Settings:
    """The settings of the cross-check: by `slip-lines` where that saves time and loses no beam."""
    if settings.method in SOLID_METHODS:
        return settings.by_method(settings.method)
    heights: dict[object, set[object]] = {}
    for specimen in candidates:
        own = (cracks for seen in specimen.observations for cracks, _ in seen.heights)
        heights.setdefault(specimen.beam.section, set()).update(own)
    lines = settings.by_method("slip-lines")
    if max(map(len, heights.values())) > MOST_HEIGHTS:
        kept, _ = applicable(candidates, lines)
        if len(kept) == len(candidates):
            return lines
    return settings.by_method("solid")


def fits_to_compare(
    own: MethodFit, records: Sequence[Record], candidates: Sequence[Specimen], settings: Settings
) -> dict[str, MethodFit]:
    """The user's fit, with those by the solid model and the rigid section. It may be either."""
    fits = {OWN: own}
    if settings.cross_check and any(specimen.cracked for specimen in candidates):
        for name, other in (
            (SOLID, solid_settings(candidates, settings)),
            (RIGID, settings.by_method("knag")),
        ):
            same = other.method == settings.method and all(
                other.choice(key) == settings.choice(key)
                for key in {*other.choices, *settings.choices}
            )
            fits[name] = own if same else fit_method(records, candidates, other)
    return fits


def _evidence(fit: MethodFit) -> list[tuple[str, str]]:
    return [(s.id, seen.name) for s in fit.specimens for seen in s.observations]


def criteria(fits: Mapping[str, MethodFit]) -> dict[str, float]:
    """Each method's information criterion above the best, among fits of the very same readings."""
    found = {
        fit.calibration.settings.method: fit.twist.information_criterion
        for fit in fits.values()
        if fit.twist and _evidence(fit) == _evidence(fits.get(SOLID, fit))
    }
    return {method: value - min(found.values()) for method, value in found.items()}


def cross_check_of(fits: Mapping[str, MethodFit]) -> CrossCheck:
    """What the fits say of one another. The solid one must have found a bearing factor."""
    solid, rigid = fits[SOLID].calibration, fits[RIGID].calibration
    method, behind = solid.settings.method, criteria(fits)
    strong = STRONG * cutoff(solid.freedom) / cutoff(10_000)
    close = [name for name, value in behind.items() if value < strong]
    favoured = close[0] if len(close) == 1 < len(behind) else None

    def judged(estimate: Estimate) -> Estimate:
        if method in close or not close:
            return estimate
        better = min(behind, key=behind.__getitem__)
        reason = msg("The data fit the {} method clearly better than the solid model.", better)
        return unreliable(estimate, reason)

    beams = [(specimen, Coefficients()) for specimen in fits[RIGID].specimens]
    published = typical_knag(beams, "knag", rigid.settings.options)
    return CrossCheck(
        method,
        bearing_factor=judged(solid.coefficients["bearing_factor"]),
        knag=judged(solid.knag),
        rigid_knag=rigid.knag,
        published_knag=None if published is None else float(published),
        agrees=BEYOND not in (solid.knag.verdict, rigid.knag.verdict)
        and solid.knag.overlaps(rigid.knag),
        favoured=SOLID if favoured == method else favoured,
        criteria=behind,
    )


def _why_none(fits: Mapping[str, MethodFit]) -> list[str]:
    if not fits[OWN].calibration.settings.cross_check:
        return []
    if SOLID not in fits:
        cause = msg("no cracked beam's twist or slip was measured")
    else:
        solid = fits[SOLID].calibration
        cause = next((at(*pair) for pair in solid.left_out.items()), solid.knag.reason)
    return [msg("There is no cross-check through the solid model: {}", cause)]


def with_cross_check(own: MethodFit, fits: Mapping[str, MethodFit]) -> Calibration:
    """The user's calibration with its cross-check, or with a note on why it has none."""
    calibration = own.calibration
    if SOLID not in fits or "bearing_factor" not in fits[SOLID].calibration.coefficients:
        return replace(calibration, notes=calibration.notes + _why_none(fits))
    check, solid = cross_check_of(fits), fits[SOLID].calibration
    solid = replace(
        solid,
        knag=check.knag,
        coefficients=solid.coefficients | {"bearing_factor": check.bearing_factor},
    )
    notes = [
        msg("Left out of the cross-check: {}", at(test, why))
        for test, why in solid.left_out.items()
        if test not in calibration.left_out
    ]
    if fits[SOLID] is own:
        calibration = replace(calibration, knag=check.knag, coefficients=solid.coefficients)
    elif fits[RIGID] is own and not check.agrees and calibration.knag.identified:
        knag = replace(calibration.knag, reason=sentences(calibration.knag.reason, _CONSTANT))
        calibration = replace(calibration, knag=knag)
    return replace(
        calibration,
        cross_check=check,
        solid=None if fits[SOLID] is own else solid,
        notes=calibration.notes + notes,
    )
