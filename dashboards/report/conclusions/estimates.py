"""One estimate as a finding: its value only if the data determine it."""

from dataclasses import replace

from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis
from fitting.estimates import BEYOND, DETERMINED, FIXED, SOLID_METHODS, Estimate
from labdata.remedies import Remedy
from model.messages import msg, sentences

RANK = Remedy(msg("Rank all methods"), None, {"fit": {"rank": True}})


def stated(
    locale: Locale, title: str, estimate: Estimate, *more: str, key: str = "knag"
) -> Statement:
    """`more` is said only of an estimate that is identified."""
    ends = estimate.value, estimate.low, estimate.high
    figures = 2 if key.startswith(("knag", "from_", "bearing", "angle")) else 3
    value, low, high = (locale.quantity(end, names.kind(key), figures) for end in ends)
    title, tone = locale.translate(title), "open"
    if estimate.verdict == DETERMINED:
        lead, tone = msg("{}: {} (95 % interval {} to {}).", title, value, low, high), "found"
    elif estimate.verdict == FIXED:
        lead, tone = msg("{}: fixed at {}.", title, value), "plain"
    elif not estimate.identified:
        lead = msg("{}: not determined.", title)
    elif estimate.open_end == "high":
        lead = msg("{}: at least {}.", title, low)
    elif estimate.open_end == "low":
        lead = msg("{}: at most {}.", title, high)
    else:
        lead = msg("{}: between {} and {}.", title, low, high)
    detail = sentences(locale.translate(estimate.reason), *(more if estimate.identified else ()))
    remedies = (RANK,) if estimate.verdict == BEYOND else ()
    return Statement(locale.translate(lead), locale.translate(detail), tone, remedies)


def factors(analysis: Analysis, locale: Locale) -> list[Statement]:
    """Every fitted coefficient but the shared Knag; by the solid model too, if that fits better."""
    calibration, said = analysis.calibration, []
    check, solid = calibration.cross_check, calibration.solid
    better = solid.coefficients if solid and check and check.favoured in SOLID_METHODS else {}
    for key, estimate in calibration.coefficients.items():
        if key == "knag":
            continue
        own = stated(locale, names.coefficient(locale, key), estimate, key=key)
        if key in better and better[key].identified:
            other = stated(locale, msg("By the solid model"), better[key], key=key)
            own = replace(own, detail=f"{own.detail} {other.lead}".strip())
        said.append(own)
    return said
