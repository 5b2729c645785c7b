"""The tables of scatter about theory."""

from dataclasses import replace
from typing import Any

from dashboards.tables import Cell, Heading, Table, table
from dashboards.translations import Locale
from fitting.comparison import Analysis, ComparisonResult, CovRow
from model.messages import msg, sentences

_STATISTICS: dict[str, tuple[str, str] | tuple[str, str, int]] = {
    "count": (msg("Points"), "number"),
    "mean_ratio": (msg("Mean ratio"), "number", 4),
    "cov": (msg("CoV"), "percent"),
    "cov_low": (msg("CoV from"), "percent"),
    "cov_high": (msg("CoV to"), "percent"),
    "min_ratio": (msg("Least"), "number"),
    "max_ratio": (msg("Greatest"), "number"),
    "mean_error": (msg("Mean error"), "percent"),
    "error_cov": (msg("CoV of error"), "percent"),
    "b": ("b", "number", 4),
    "V": ("V", "percent"),
    "V_low": (msg("V from"), "percent"),
    "V_high": (msg("V to"), "percent"),
    "k_n": ("k_n", "number"),
}


ANNEX_D = msg(
    "b, V and k_n follow EN 1990 Annex D as recalled, not checked against the standard's "
    "text. From and to bound a 95 % interval."
)


def _rows(analysis: Analysis) -> list[CovRow]:
    """Where nothing was fitted to twist, there is no "after"."""
    return [row for row in analysis.cov if row.theory == "before" or analysis.calibration.scatter]


def _group(locale: Locale, level: str, name: str) -> str:
    if level == "series":
        return locale.translate(
            "series {}", locale.translate(name) if name in ("cracked", "uncracked") else name
        )
    return locale.translate(name) if level == "overall" else name


def cov(analysis: Analysis, locale: Locale, key: str, title: str, span: str, own: bool) -> Table:
    found = {
        (r.level, r.name, r.theory): r.statistics
        for r in _rows(analysis)
        if r.range == span and (r.level == "specimen") == own
    }
    fields = [
        "count",
        "mean_ratio",
        "cov",
        "cov_low",
        "cov_high",
        "min_ratio",
        "max_ratio",
        "mean_error",
        "error_cov",
    ]
    rows: list[list[Cell]] = [
        [
            _group(locale, level, name),
            locale.translate(theory),
            *(getattr(statistics, field) for field in fields),
        ]
        for (level, name, theory), statistics in found.items()
    ]
    note = (
        msg(
            "Measured over predicted twist, before and after calibration. The interval "
            "describes this specimen's points alone."
        )
        if own
        else msg(
            "Measured over predicted twist, before and after calibration. The CoV's 95 % "
            "interval counts specimens, not points."
        )
    )
    return table(
        locale,
        key,
        title,
        [msg("Group"), msg("Calibration"), *(_STATISTICS[f] for f in fields)],
        rows,
        note,
    )


_NO_SERIES, _CRACKED = ("series", "cracked"), ("overall", "cracked beams")
#: The CoVs of test against theory that paper C reports for its four beams.
PAPER_C_COV = 0.0735, 0.1054, 0.1091, 0.1479


def twist_cov(analysis: Analysis, locale: Locale) -> Table:
    """One row for each group of tests, with theory as published beside the calibrated one."""
    found = {(r.level, r.name, r.range, r.theory): r.statistics for r in _rows(analysis)}
    last = "after" if analysis.calibration.scatter else "before"
    theories = dict.fromkeys(("before", last))
    groups = [key[:2] for key in found if key[2:] == ("service", last) and key[0] != "specimen"]
    if len(series := [group for group in groups if group[0] == "series"]) == 1:
        groups.remove(series[0])
    # Cracked beams of no series are often all the cracked beams, which have their row.
    same = [found.get((*group, "service", last)) for group in (_NO_SERIES, _CRACKED)]
    if _NO_SERIES in groups and same[1] and same[0] and same[0].count == same[1].count:
        groups.remove(_NO_SERIES)
    rows: list[list[Cell]] = []
    for level, name in groups:
        service = [found.get((level, name, "service", theory)) for theory in theories]
        own, whole = (found[level, name, span, last] for span in ("service", "all"))
        rows.append(
            [
                _group(locale, level, name),
                own.independent,
                *(getattr(each, key, None) for each in service for key in ("mean_ratio", "cov")),
                *(own.cov_low, own.cov_high, whole.cov),
            ]
        )
    titles = {
        "before": (msg("Mean as published"), msg("CoV as published")),
        "after": (msg("Mean calibrated"), msg("CoV calibrated")),
    }
    columns: list[Heading] = [msg("Group"), (msg("Tests"), "number")]
    for mean, scatter in (titles[theory] for theory in theories):
        columns += [(mean, "number"), (scatter, "percent", 2)]
    columns += [
        (text, "percent", 2) for text in (msg("95 % from"), msg("95 % to"), msg("CoV, all points"))
    ]
    note = msg(
        "The last column has all points; the others have the service range. The 95 % interval "
        "belongs to the CoV on its left, and counts specimens, not points."
    )
    if any(test.record.sheet.cracks for test in analysis.counted):
        ends = (locale.digits(round(100 * value, 2), 3 + (value >= 0.1)) for value in PAPER_C_COV)
        beside = msg(
            "For comparison, Orlova (2021, paper C) reports CoVs of {}, {}, {} and {}\u00a0% on "
            "four beams, one for each beam, and does not say how they were computed.",
            *ends,
        )
        note = sentences(note, beside)
    return table(locale, "cov", msg("Measured over predicted twist"), columns, rows, note)


def annex_d(analysis: Analysis, locale: Locale) -> Table:
    fields = ["b", "V", "V_low", "V_high", "k_n"]
    rows: list[list[Cell]] = [
        [
            _group(locale, r.level, r.name),
            locale.translate(r.theory),
            r.statistics.independent,
            *(getattr(r.statistics, f) for f in fields),
        ]
        for r in _rows(analysis)
        if r.range == "service" and r.level != "specimen"
    ]
    columns: list[Heading] = [
        msg("Group"),
        msg("Calibration"),
        ("n", "number"),
        *(_STATISTICS[f] for f in fields),
    ]
    return table(
        locale, "annex-d", msg("EN 1990 Annex D figures, service range"), columns, rows, ANNEX_D
    )


def comparison(found: ComparisonResult, locale: Locale, key: str = "comparison") -> Table:
    """The result of `compare`, a statistic a row and a group a column."""
    groups: dict[str, Any] = {
        locale.translate("all"): found,
        **{group["group"]: group for group in found["groups"]},
    }
    rows = []
    for field, (text, kind, *_) in _STATISTICS.items():
        values = [group[field] for group in groups.values()]
        scaled = [
            value / locale.size(kind) if isinstance(value, float) else value for value in values
        ]
        rows.append([locale.heading(text, kind), *scaled])
    made = table(
        locale,
        key,
        "",
        [msg("Statistic"), *((name, "number", 5) for name in groups)],
        rows,
        ANNEX_D,
    )
    title = found.get("title") or f"{found['measured']} / {found['predicted']}"
    return replace(
        made, title=title, headings=[made.headings[0], *groups], figures=[None, *[4] * len(groups)]
    )
