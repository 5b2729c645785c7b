"""No estimate is determined while it rests on a test whose readings are grossly wrong."""

from collections.abc import Sequence
from dataclasses import replace
from math import degrees

from fitting.estimates import BEYOND, FIXED, UNDETERMINED, Calibration, Estimate
from model.messages import msg, sentences


def _without(key: str, estimate: Estimate | None, tests: str) -> str:
    if estimate is None or estimate.value is None:
        return msg("Without {}, nothing measures it.", tests)
    ends = [end or 0.0 for end in (estimate.value, estimate.low, estimate.high)]
    ends = [degrees(end) for end in ends] if key.startswith("angle") else ends
    return msg("Without {}: {:.3g} ({:.3g} to {:.3g}), {}.", tests, *ends, estimate.verdict)


def withheld(
    calibration: Calibration, without: Calibration | None, gross: Sequence[str]
) -> Calibration:
    """The calibration, with each estimate that these tests change marked as not determined.

    `without` is the calibration of the other tests, whose values the reasons give.
    """
    tests, changed = ", ".join(gross), []
    cause = msg("It rests on readings that look grossly wrong, in {}.", tests)

    def judged(key: str, estimate: Estimate, other: Estimate | None) -> Estimate:
        if estimate.value is None or estimate.verdict == FIXED:
            return estimate
        if estimate == other:
            return estimate
        changed.append(key)
        return replace(
            estimate,
            identified=False,
            reason=sentences(cause, _without(key, other, tests)),
            verdict=BEYOND if estimate.verdict == BEYOND else UNDETERMINED,
            open_end=None,
        )

    def each(holder: object, other: object, *keys: str) -> dict[str, Estimate]:
        return {key: judged(key, getattr(holder, key), getattr(other, key, None)) for key in keys}

    others = without.coefficients if without else {}
    check, link = calibration.cross_check, calibration.width_link
    if check:
        other = without and without.cross_check
        check = replace(check, **each(check, other, "bearing_factor", "knag", "rigid_knag"))  # type: ignore[arg-type]
    if link:
        link = replace(link, **each(link, without and without.width_link, "power"))  # type: ignore[arg-type]
    calibration = replace(
        calibration,
        coefficients={k: judged(k, e, others.get(k)) for k, e in calibration.coefficients.items()},
        cross_check=check,
        width_link=link,
        solid=calibration.solid and withheld(calibration.solid, without and without.solid, gross),
        **each(calibration, without, "knag", "from_widths", "from_twist"),  # type: ignore[arg-type]
    )
    return replace(calibration, gross=list(gross), decisive={}) if changed else calibration
