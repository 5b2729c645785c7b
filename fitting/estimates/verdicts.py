"""Whether the data determine a value, and if not, why not and what to measure."""

import math
from dataclasses import replace

from fitting.estimates.results import (
    AT_BOUND,
    BEYOND,
    CONFOUNDED,
    DETERMINED,
    UNDETERMINED,
    Estimate,
)
from fitting.settings import RANGES
from model.messages import msg, sentences

WIDEST_RATIO, WIDEST_VARIATION, WIDEST_POWER, WIDEST_ANGLE = 10.0, 0.5, 2.0, math.radians(30)

TITLES = {
    "knag": "Knag",
    "bearing_factor": msg("the bearing factor"),
    "modulus_factor": msg("the modulus factor"),
    "angle": msg("the angle"),
    "strength_factor": msg("the strength factor"),
    "spacing_factor": msg("the crack-spacing factor"),
}

#: Every sentence that a reason is made of.
REASONS = {
    "uncracked": msg("An uncracked specimen tells nothing about {}: no bar crosses a crack."),
    "no twist": msg(
        "No cracked beam's twist or slip entered the fit, so the data say nothing about {}."
    ),
    "test cracked": msg("Test beams with normal cracks, beside uncracked controls."),
    "left out": msg("See why the cracked beams were left out."),
    "other batch": msg("No control beam or prism comes from a batch of the cracked beams."),
    "wide": msg("The data allow too wide a range of values."),
    "whole range": msg("The data allow every value between the bounds."),
    "few": msg("There are too few specimens to separate this effect from their scatter."),
    "more": msg("Test more specimens."),
    "confounded": msg(
        "It is confounded with {}: a change in one has the same effect as a change in the other."
    ),
    "ridge": msg("Use the interval: no single value in it is better than the others."),
    "range": msg(
        "The interval runs to the end of the possible range, so the data give one limit only."
    ),
    "your bound": msg(
        "The interval runs to the bound that you set, so the data give one limit only."
    ),
    "assumed": msg(
        "The modulus was assumed from the strength, and the modulus factor is fixed. Measure the "
        "modulus, or let the factor be fitted."
    ),
    "unreliable": msg("The method does not fit the cracked beams, so this value is in doubt too."),
    "leans": msg(
        "It is true only if the fixed coefficients give the right mean rotation of the cracks."
    ),
    "failed": msg("The fit failed, as it can when a unit is far wrong. Check the warnings."),
    "softer": msg("The cracked beams are softer than this method can make them with any value."),
    "stiffer": msg("The cracked beams are stiffer than this method can make them with any value."),
    "beyond": msg("The measurements lie beyond what any value within the range can give."),
    "other method": msg("Check the warnings and the sheets, and rank all methods."),
    "units": msg("Check the warnings, and the units and dimensions in the sheets."),
    "controls": msg("Add uncracked control beams or prism tests of the same concrete."),
    "slip": msg("Put slip gauges, read to 0.0001 mm, across the cracks of each cracked beam."),
    "fix one": msg("Fix one of the two, or vary the crack height and the bars between beams."),
    "two bases": msg("It takes two or more cracked gauge bases on one specimen."),
    "small share": msg(
        "The cracks' share of the twist is too uncertain to measure its scatter by."
    ),
    "misfit": msg(
        "The method cannot fit the cracks' mean rotation, by which their scatter is divided."
    ),
    "no widths": msg("No test has the widths of two or more cracks at one moment."),
    "more cracks": msg("Measure more cracks."),
    "fixed": msg("It was fixed by the user, not estimated."),
    "computed": msg("Knag was computed from the bearing law, not estimated."),
    "implied": msg(
        "This is the Knag that the fitted bearing factor implies at the mean service torque."
    ),
}


def factor_estimate(
    name: str,
    interval: tuple[float, float, float],
    bounds: tuple[float, float],
    advice: list[str],
    *,
    freedom: int = 1,
    rival: str | None = None,
    beyond: str | None = None,
) -> Estimate:
    """The verdict on a (value, low, high). `advice` and `beyond` are keys of REASONS."""
    value, low, high = interval
    at_bound = any(math.isclose(value, bound, rel_tol=1e-6) for bound in bounds)
    whole = math.isclose(low, bounds[0], rel_tol=1e-6) and math.isclose(
        high, bounds[1], rel_tol=1e-6
    )
    narrow = high - low <= WIDEST_ANGLE if name == "angle" else high / low <= WIDEST_RATIO
    if beyond:
        remedy = "units" if beyond == "beyond" else "other method"
        return Estimate(
            value, low, high, False, sentences(REASONS[beyond], REASONS[remedy]), BEYOND
        )
    if narrow and not whole:
        for end, bound, natural, side in zip(
            (low, high), bounds, RANGES[name], ("low", "high"), strict=True
        ):
            if math.isclose(end, bound, rel_tol=1e-6):
                key = "range" if math.isclose(bound, natural, rel_tol=1e-6) else "your bound"
                return Estimate(value, low, high, True, REASONS[key], AT_BOUND, open_end=side)
        return Estimate(value, low, high, True, "", DETERMINED)
    said = [REASONS["few" if freedom < 1 else "whole range" if whole else "wide"]]
    if rival:
        said.append(msg(REASONS["confounded"], TITLES[rival]))
        advice = advice if "modulus_factor" in (name, rival) else ["fix one"]
    said += [REASONS[key] for key in advice or ["more"]]
    verdict = CONFOUNDED if rival else AT_BOUND if at_bound and not whole else UNDETERMINED
    return Estimate(value, low, high, False, sentences(*said), verdict, rival)


def unreliable(estimate: Estimate, reason: str = REASONS["unreliable"]) -> Estimate:
    """An estimate that rests on something doubtful: by default, a method that does not fit."""
    if not estimate.identified:
        return estimate
    return replace(estimate, identified=False, reason=reason, verdict=UNDETERMINED, open_end=None)


def variation_estimate(value: float, low: float, high: float, advice: list[str]) -> Estimate:
    """The verdict on a coefficient of variation."""
    if high - low > WIDEST_VARIATION:
        reason = sentences(*(REASONS[key] for key in ["wide", *advice]))
        return Estimate(value, low, high, False, reason, UNDETERMINED)
    if low < 1e-6:
        return Estimate(value, low, high, True, REASONS["range"], AT_BOUND, open_end="low")
    return Estimate(value, low, high, True, "", DETERMINED)


def power_estimate(value: float, low: float, high: float) -> Estimate:
    """The verdict on the power of crack width. It must at least tell 0 (no link) from 1."""
    if high - low > WIDEST_POWER or (low <= 0 and high >= 1):
        reason = sentences(REASONS["wide"], REASONS["more cracks"])
        return Estimate(value, low, high, False, reason, UNDETERMINED)
    return Estimate(value, low, high, True, "", DETERMINED)
