"""One estimate as a finding: its value only if the data determine it."""

from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis
from fitting.estimates import BEYOND, DETERMINED, FIXED, Estimate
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
    """Every fitted coefficient but the shared Knag."""
    return [
        stated(locale, names.coefficient(locale, key), estimate, key=key)
        for key, estimate in analysis.calibration.coefficients.items()
        if key != "knag"
    ]
