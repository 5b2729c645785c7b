"""The variation from twist: which fit gives it, and what it is the variation of."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fitting.calibration.cross_check import OWN, SOLID, criteria
from fitting.calibration.method import MethodFit
from fitting.estimates import Calibration, Estimate, WidthLink, unreliable, variation_estimate
from fitting.settings import CRACK_COEFFICIENTS
from fitting.twist import Specimen, width_link
from model.messages import msg, sentences

#: The solid model gives the variation, unless another method's criterion is lower by this much.
LEAD = 2.0

_FORMED = msg(
    "Formed cracks have the width of their inserts, so this says nothing about the variation of "
    "crack width."
)
_NO_HEIGHTS = msg(
    "Cracks of different heights cause it too, so it is only an upper estimate of the variation "
    "of crack width. Give the height of each crack, or the scatter of the heights."
)
_PROPORTIONAL = msg("This assumes that a crack's shear compliance is proportional to its width.")
_BY_POWER = msg("It uses the fitted link between a crack's width and its compliance.")
_NO_LINK = msg(
    "The compliance of these cracks does not grow with their measured width, so their twist says "
    "nothing about the variation of crack width."
)


def _source(fits: Mapping[str, MethodFit]) -> MethodFit:
    """The scatter is divided by the cracks' mean rotation, so it needs a method that fits them."""
    own, behind = fits[OWN], criteria(fits)
    if not any(own.calibration.settings.choice(name).free for name in CRACK_COEFFICIENTS):
        return own
    sound = [fit for fit in fits.values() if fit.twist and not fit.twist.unfit]

    def rank(fit: MethodFit) -> float:
        return behind.get(fit.calibration.settings.method, np.inf) - LEAD * (fit is fits.get(SOLID))

    return min(sound, key=rank, default=own)


def _of_width(compliance: Estimate, link: WidthLink) -> Estimate:
    """Vw from ln(1 + Vc²) = p² ln(1 + Vw²). The intervals of Vc and p add in their logarithms."""
    power, (down, up) = link.power.value or 1.0, link.own_reach
    ends = np.array([compliance.value, compliance.low, compliance.high], dtype=float)
    logs = np.log(np.log1p(ends**2) + 1e-300) / 2
    reach = np.hypot(logs - logs[0], np.log([1, 1 + up / power, 1 - down / power]))
    spread = np.exp(logs[0] + reach * [0, -1, 1]) / power
    value, low, high = np.sqrt(np.expm1(spread.clip(0, 3) ** 2)).tolist()
    found = variation_estimate(value, low, high, ["more cracks"])
    if not compliance.identified:
        return replace(compliance, value=value, low=low, high=high)
    return found


def _meaning(
    estimate: Estimate, specimens: Sequence[Specimen], link: WidthLink | None
) -> tuple[Estimate, str, str]:
    """The estimate, what it is the variation of, and what to say of that."""
    cracked = [specimen for specimen in specimens if specimen.count("twist")]
    if any(s.sheet.cracks and s.sheet.cracks.kind == "formed" for s in cracked):
        return estimate, "compliance", _FORMED
    if not all(specimen.heights_known for specimen in cracked):
        return estimate, "compliance", _NO_HEIGHTS
    if link and (link.power.low or 0) > 0 and estimate.value:
        return _of_width(estimate, link), "width", _BY_POWER
    if link and not link.power.holds(1):
        return unreliable(estimate, ""), "compliance", _NO_LINK
    return estimate, "width", _PROPORTIONAL


def with_variation(calibration: Calibration, fits: Mapping[str, MethodFit]) -> Calibration:
    """The calibration with the variation from twist, and the test of its link with width."""
    source = _source(fits)
    if source.twist is None or source.calibration.from_twist.value is None:
        return calibration
    link = None if source.twist.unfit else width_link(source.twist.model, source.twist.best)
    estimate, measures, said = _meaning(source.calibration.from_twist, source.specimens, link)
    profiles = {key: each for key, each in calibration.profiles.items() if key != "from_twist"}
    if said != _BY_POWER and (profile := source.twist.profiles.get("from_twist")):
        profiles["from_twist"] = profile
    return replace(
        calibration,
        from_twist=replace(estimate, reason=sentences(estimate.reason, said)),
        twist_measures=measures,
        width_link=link,
        profiles=profiles,
    )
