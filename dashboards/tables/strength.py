"""The tables of beams with stirrups against the theories, and of each test's landmarks."""

from dashboards.tables import Cell, Heading, Table, table, torque_kind
from dashboards.tables.statistics import ANNEX_D
from dashboards.translations import Locale, names
from fitting.comparison import Analysis, TheoryScore, factors_of
from model.messages import joined, msg, sentences
from model.stirrups import THEORIES, Capacity

_GOVERNS = {
    "stirrups": msg("stirrups yield"),
    "bars": msg("bars yield"),
    "concrete": msg("concrete crushes"),
}
_RATIO = msg("Measured over predicted torque, with mean strengths and nothing fitted.")


def governs_text(capacity: Capacity, locale: Locale) -> str:
    """What limits a theory's peak torque, in words."""
    return locale.translate(joined(", ", [_GOVERNS[limit] for limit in capacity.governs]))


def _names(score: TheoryScore, locale: Locale) -> list[Cell]:
    return [
        locale.translate(names.TORQUES[score.torque]),
        locale.translate(names.theory(score.theory)),
    ]


def theories(analysis: Analysis, locale: Locale) -> Table:
    """Each theory on all the beams."""
    rows = [
        [
            *_names(score, locale),
            *(s.count, s.mean_ratio, s.cov, s.independent),
            *(score.mean_interval or (None, None)),
            *(s.cov_low, s.cov_high, s.min_ratio, s.max_ratio),
        ]
        for score in analysis.theories
        for s in [score.statistics]
    ]
    columns: list[Heading] = [msg("Torque"), msg("Theory"), (msg("Beams"), "number")]
    columns += [(msg("Mean ratio"), "number"), (msg("CoV"), "percent")]
    columns += [(text, "number") for text in (msg("Series"), msg("Mean from"), msg("Mean to"))]
    columns += [(text, "percent", 2) for text in (msg("CoV from"), msg("CoV to"))]
    columns += [(text, "number") for text in (msg("Least"), msg("Greatest"))]
    note = sentences(
        _RATIO,
        msg(
            "From and to bound a 95 % interval, which counts series and not beams. A beam of no "
            "series counts as one."
        ),
    )
    return table(locale, "theories", msg("Theories against the tests"), columns, rows, note)


def by_series(analysis: Analysis, locale: Locale) -> Table:
    """The scatter and the figures of Annex D, for all the beams and within each series."""
    rows = [
        [*_names(score, locale), name, s.count, s.mean_ratio, s.cov, s.b, s.V, s.independent, s.k_n]
        for score in analysis.theories
        for name, s in [(locale.translate("all"), score.statistics), *score.by_series.items()]
    ]
    columns: list[Heading] = [msg("Torque"), msg("Theory"), msg("Series")]
    columns += [(msg("Beams"), "number"), (msg("Mean ratio"), "number"), (msg("CoV"), "percent")]
    columns += [("b", "number"), ("V", "percent"), ("n", "number"), ("k_n", "number")]
    note = sentences(
        _RATIO,
        msg("For all the beams, n counts the series. A series' row describes that series alone."),
        ANNEX_D,
    )
    title = msg("Theories by series, with EN 1990 Annex D figures")
    return table(locale, "theories-series", title, columns, rows, note)


def trends(analysis: Analysis, locale: Locale) -> Table:
    """How each theory's error changes from the least value tested to the greatest."""
    rows = [
        [
            *_names(score, locale),
            locale.translate(trend.against),
            *factors_of(trend),
            locale.translate(msg("yes") if trend.clear else msg("no")),
        ]
        for score in analysis.theories
        for trend in score.trends
    ]
    columns: list[Heading] = [msg("Torque"), msg("Theory"), msg("Against")]
    columns += [(text, "number") for text in (msg("Factor"), msg("95 % from"), msg("95 % to"))]
    note = msg(
        "The factor by which measured over predicted changes from the least value tested to the "
        "greatest; 1 is no trend. The interval comes from leaving out one series at a time, or "
        "one beam if there is a single series."
    )
    title = msg("Trends of the theories' errors")
    return table(locale, "theories-trends", title, [*columns, msg("Clear")], rows, note)


def each_test(analysis: Analysis, locale: Locale) -> Table:
    """Each beam's peak torque by each theory, and what governs it."""
    rows: list[list[Cell]] = []
    for name, test in analysis.stirrups.items():
        found = [test.theories.get(theory) for theory in THEORIES]
        peaks = [own.peak_torque if own else None for own in found]
        limits = [governs_text(own, locale) if own else None for own in found]
        series = test.record.sheet.series or None
        rows.append([name, series, test.measured.peak_torque, *peaks, *limits])
    columns: list[Heading] = [msg("Test"), msg("Series"), (msg("Measured peak"), "moment")]
    columns += [(names.theory(theory), "moment") for theory in THEORIES]
    columns += [msg("Governs by {}", names.theory(theory)) for theory in THEORIES]
    return table(locale, "theories-tests", msg("Peak torque of each beam"), columns, rows)


def each_cracking(analysis: Analysis, locale: Locale) -> Table:
    """The cracking torques of the beams that show one."""
    rows: list[list[Cell]] = [
        [name, test.record.sheet.series or None, test.measured.cracking_torque]
        + [(test.pair(theory, "cracking_torque") or (None, None))[1] for theory in THEORIES]
        for name, test in analysis.stirrups.items()
        if test.measured.cracking_torque
    ]
    columns: list[Heading] = [msg("Test"), msg("Series"), (msg("Measured"), "moment")]
    columns += [(names.theory(theory), "moment") for theory in THEORIES]
    note = msg(
        "By the truss and EN 1992 it is the elastic torque at the tensile strength. The formula of "
        "ACI 318 is for a whole section, and is left out for a beam with normal cracks."
    )
    title = msg("Cracking torque of each beam")
    return table(locale, "theories-cracking", title, columns, rows, note)


LANDMARKS: dict[str, Heading] = {
    "uncracked_stiffness": (msg("Stiffness before cracking"), "stiffness"),
    "cracking_torque": (msg("Cracking torque"), "moment"),
    "cracking_twist": (msg("Twist at cracking"), "twist rate"),
    "cracked_stiffness": (msg("Stiffness after cracking"), "stiffness"),
    "peak_torque": (msg("Peak torque"), "moment"),
    "peak_twist": (msg("Twist at the peak"), "twist rate"),
    "ductility": (msg("Ductility"), "number"),
    "energy": (msg("Energy"), "energy per length"),
}


def landmarks(analysis: Analysis, locale: Locale) -> Table:
    """The tests that show their cracking, or a peak with its twist."""
    rows: list[list[Cell]] = []
    for record in analysis.records:
        own = analysis.landmarks[record.id]
        if own.cracking_torque or own.peak_twist:
            remarks = [msg("ends early")] * bool(own.ends_early and (own.ductility or own.energy))
            if own.observed:
                seen = joined(", ", [LANDMARKS[key][0] for key in own.observed])
                remarks.append(msg("observed: {}", seen))
            remark = locale.translate(joined("; ", [*remarks, record.results.failure or ""]))
            rows.append([record.id, *(getattr(own, key) for key in LANDMARKS), remark or None])
    note = msg(
        "Read from each curve, unless observed. Where a record ends early, before it has fallen to "
        "80 % of the peak, ductility and energy are at least what is given."
    )
    kind = torque_kind(max((record.peak_torque or 0 for record in analysis.records), default=0))
    shown = [(own[0], kind) if own[1] == "moment" else own for own in LANDMARKS.values()]
    columns = [msg("Test"), *shown, msg("Remarks")]
    return table(locale, "landmarks", msg("Landmarks of the curves"), columns, rows, note)


BUILDERS = (theories, by_series, trends, each_test, each_cracking, landmarks)
