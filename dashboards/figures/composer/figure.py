"""From a figure's keys to the figure, and the choices that a campaign offers for them."""

from collections.abc import Mapping, Sequence
from typing import Any

from dashboards.figures import style
from dashboards.figures.composer.axes import read_axis
from dashboards.figures.composer.keys import THEORIES, FigureKeys, read_figures
from dashboards.figures.composer.overlay import overlay
from dashboards.figures.curves.theories import Source, sources_of
from dashboards.figures.paper import for_paper
from dashboards.figures.style import Figure
from dashboards.translations import Locale
from fitting.comparison import Analysis
from labdata.errors import InputError, suggest
from labdata.records import Record
from labdata.sheet.schema import BadKey
from model.messages import msg


def base_choices(records: Sequence[Record]) -> dict[str, str]:
    """What `bases` may hold for these tests, each with its title."""
    names = {base.name: base.name for record in records for base in record.sheet.twist}
    return {"mean": msg("Mean of the bases"), "each": msg("Each base")} | names


def theory_choices(analysis: Analysis) -> dict[str, str]:
    """The theories that have something to show for this campaign, each with its title."""
    sources = sources_of(analysis)
    return {key: text for key, text in THEORIES.items() if any(s.offers(key) for s in sources)}


def _check(key: str, given: Sequence[str], known: Sequence[str], cause: str) -> None:
    for name in given:
        if name not in known:
            raise BadKey([key], msg(cause, name, suggest(name, known)))


def _chosen(keys: FigureKeys, analysis: Analysis) -> list[Source]:
    sources = {source.record.id: source for source in sources_of(analysis)}
    series = [record.sheet.series for record in analysis.records if record.sheet.series]
    _check("tests", keys.tests, list(sources), msg('there is no torsion test "{}". {}'))
    _check("series", keys.series, series, msg('there is no series "{}". {}'))
    known = [*sources, *series, *THEORIES, *analysis.errors]
    _check("labels", list(keys.labels), known, msg('no test, series or theory is "{}". {}'))
    everything = not (keys.tests or keys.series)
    more = [i for i, s in sources.items() if everything or s.record.sheet.series in keys.series]
    chosen = [sources[test] for test in dict.fromkeys([*keys.tests, *more])]
    bases = list(base_choices([source.record for source in chosen]))
    _check("bases", keys.bases, bases, msg('these tests have no base "{}". {}'))
    return chosen


def draw(keys: FigureKeys, sources: Sequence[Source], locale: Locale, title: str = "") -> Figure:
    """A figure of these tests, with a title as the report has them."""
    records = [source.record for source in sources]
    x, y = (read_axis(keys, key, records, locale) for key in "xy")
    traces, notes = overlay(keys, sources, x, y, locale)
    return style.figure(
        locale,
        keys.name,
        " ".join(notes),
        traces,
        x.spec,
        y.spec,
        title=title,
        simulated=any(record.sheet.simulated for record in records),
        wide=keys.wide,
        showlegend=True,
    )


def compose(keys: FigureKeys, analysis: Analysis, locale: Locale, file: str = "") -> Figure:
    """The figure that the keys describe, ready for a paper. Its caption says what is left out."""
    try:
        return for_paper(draw(keys, _chosen(keys, analysis), locale))
    except BadKey as error:
        raise InputError(file, str(error.key[0]), str(error)) from None


def saved_figures(
    tables: Sequence[Mapping[str, Any]], file: str, analysis: Analysis, locale: Locale
) -> tuple[list[Figure], list[str]]:
    """The [[figure]] tables of a campaign file, and an error for each that cannot be drawn."""
    try:
        saved = read_figures(tables, file)
    except InputError as error:
        return [], [str(error)]
    figures, errors = [], []
    for number, keys in enumerate(saved, start=1):
        try:
            figures.append(compose(keys, analysis, locale))
        except InputError as error:
            errors.append(str(InputError(file, f"figure[{number}].{error.place}", error.cause)))
    return figures, errors
