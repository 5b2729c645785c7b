"""How well the theories predict the beams with stirrups."""

from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis, TheoryScore, factors_of, scatters_less
from model.messages import joined, msg, sentences

_LEADS = {
    "peak_torque": msg("Measured over predicted peak torque: {}."),
    "cracking_torque": msg("Measured over predicted cracking torque: {}."),
}
_TRENDS = {
    "peak_torque": msg("{}: measured over predicted peak torque changes with {}."),
    "cracking_torque": msg("{}: measured over predicted cracking torque changes with {}."),
}


def _alike(analysis: Analysis, torque: str) -> dict[str, TheoryScore]:
    """The scores by their theories' names. Theories that predict the same are named together."""
    groups: dict[bytes, list[TheoryScore]] = {}
    for score in (score for score in analysis.theories if score.torque == torque):
        groups.setdefault(score.predicted.tobytes(), []).append(score)
    return {
        joined(" / ", [names.theory(s.theory) for s in same]): same[0] for same in groups.values()
    }


def _evidence(score: TheoryScore) -> str:
    beams, units = score.statistics.count, score.statistics.independent
    if beams == 1:
        return msg("This is one beam, {}.", score.tests[0].record.id)
    if units == 1:
        return msg("Beams: {}, all of one series, so another series may differ.", beams)
    if not score.by_series:
        return msg("Beams: {}, taken as independent, since no series is named.", beams)
    return msg("Beams: {}. Series, which are the independent evidence: {}.", beams, units)


def _least_scatter(scores: dict[str, TheoryScore]) -> str:
    if len(scores) < 2 or any(score.statistics.independent < 3 for score in scores.values()):
        return ""
    best, *others = sorted(scores, key=lambda name: scores[name].statistics.cov or 0.0)
    if close := [name for name in others if not scatters_less(scores[best], scores[name])]:
        return msg("{} scatters least, but not clearly less than {}.", best, joined(", ", close))
    return msg("{} scatters clearly least.", best)


def _summary(analysis: Analysis, torque: str, locale: Locale) -> list[Statement]:
    if not (scores := _alike(analysis, torque)):
        return []
    parts = []
    for name, score in scores.items():
        mean, cov = locale.digits(score.statistics.mean_ratio), score.statistics.cov
        scatter = msg("(CoV {})", locale.quantity(cov, "percent", 2))
        parts.append(joined(" ", [name, mean, "" if cov is None else scatter]))
    most = max(scores.values(), key=lambda score: score.statistics.count)
    fewer = [
        msg("{} suits only {} of them.", name, score.statistics.count)
        for name, score in scores.items()
        if score.statistics.count < most.statistics.count
    ]
    detail = sentences(_evidence(most), *fewer, "" if fewer else _least_scatter(scores))
    lead = locale.translate(_LEADS[torque], joined("; ", parts))
    return [Statement(lead, locale.translate(detail), "found")]


def strength(analysis: Analysis, locale: Locale) -> list[Statement]:
    """The theories side by side, on the peak and on the cracking torque."""
    return [said for torque in _LEADS for said in _summary(analysis, torque, locale)]


def strength_trends(analysis: Analysis, locale: Locale) -> list[Statement]:
    """The trends that stand out from the scatter between series."""
    return [
        Statement(
            locale.translate(text, name, locale.translate(trend.against)),
            locale.translate(
                "Over the range tested it is multiplied by {} (95 %: {} to {}). The theory may "
                "miss this effect.",
                *(locale.digits(factor, 2) for factor in factors_of(trend)),
            ),
            "open",
        )
        for torque, text in _TRENDS.items()
        for name, score in _alike(analysis, torque).items()
        for trend in score.trends
        if trend.clear and trend.visible
    ]
