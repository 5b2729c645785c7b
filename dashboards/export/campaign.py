"""A campaign's tables and figures as files for a paper."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from dashboards.export import figure_files, latex, table_files
from dashboards.figures.campaign import campaign_figures
from dashboards.figures.paper import plotted_numbers
from dashboards.figures.style import Figure
from dashboards.tables.campaign import campaign_tables, labelled
from dashboards.tables.readings import points, raw_tables, whole_curves
from dashboards.tables.statistics import comparison
from dashboards.translations import Locale
from fitting.comparison import Analysis, ComparisonResult
from labdata.errors import InputError
from labdata.files import disk
from labdata.progress import Progress
from labdata.store import Store
from model.messages import msg


def _named(figures: Sequence[Figure]) -> dict[str, Figure]:
    named: dict[str, Figure] = {}
    for figure in figures:
        plain = re.fullmatch(r"\w[\w -]{0,59}(?<! )", figure.key) and figure.key.lower() not in map(
            str.lower, named
        )
        named[figure.key if plain else disk.safe_name(figure.key)] = figure
    return named


def export(
    analysis: Analysis,
    comparisons: Sequence[ComparisonResult],
    locale: Locale,
    folder: Path,
    formats: Sequence[str],
    column: float,
    progress: Progress,
    saved: Sequence[Figure] = (),
    store: Store | None = None,
) -> list[Path]:
    """Write the tables first, since they need no browser, and then the figures.

    The `saved` figures are the user's own. The `store` gives the workbook its raw readings.
    """
    kinds = [kind for kind in figure_files.FORMATS if kind in formats]
    parts = campaign_figures(analysis, locale) if kinds or "xlsx" in formats else {}
    figures = _named([*saved, *(figure for part in parts.values() for figure in part)])
    own = campaign_tables(analysis, locale) | labelled([points(analysis, locale)], analysis, locale)
    whole = list(labelled([whole_curves(analysis, locale)], analysis, locale).values())
    tables = list(own.values())
    simulated = {table.key for table in tables + whole} if analysis.simulated else set()
    tables += [
        comparison(found, locale, f"comparison-{n}") for n, found in enumerate(comparisons, start=1)
    ]
    plotted = [replace(plotted_numbers(f, locale), key=f"{f.key}-numbers") for f in saved]
    simulated |= {table.key for table, f in zip(plotted, saved, strict=True) if f.simulated}
    files: dict[str, bytes | str] = {}
    if "xlsx" in formats:
        raw = [t for r in analysis.records for t in raw_tables(r, store, locale)] if store else []
        files["tables.xlsx"] = table_files.as_xlsx(tables + whole + plotted + raw)
        if plots := [f for f in figures.values() if f not in parts["sections"]]:
            numbers = [plotted_numbers(figure, locale) for figure in plots]
            files["figures.xlsx"] = table_files.as_xlsx(numbers)
    if "csv" in formats:
        for table in tables + whole + plotted:
            files[f"{table.key}.csv"] = table_files.as_csv(table, table.key in simulated)
    if "tex" in formats:
        files |= {f"{table.key}.tex": latex.as_latex(table) for table in tables}
        files["tables.tex"] = latex.latex_document([table.key for table in tables], locale)
    for name, content in files.items():
        disk.write_atomically(folder / name, content)
    drawn = figure_files.pictures(figures, kinds, column, progress)
    for name, content in drawn.items():
        disk.write_atomically(folder / name, content)
    return [folder / name for name in (*files, *drawn)]


def figure_file(
    figure: Figure, kind: str, locale: Locale, column: float = figure_files.COLUMN_MM
) -> bytes:
    """One figure as "svg", "pdf" or "png", or its plotted numbers as "csv" or "xlsx"."""
    if kind in figure_files.FORMATS:
        return figure_files.pictures({"": figure}, [kind], column, lambda *_: None)[f".{kind}"]
    table = plotted_numbers(figure, locale)
    if kind == "csv":
        return table_files.as_csv(table, bool(figure.simulated))
    if kind == "xlsx":
        return table_files.as_xlsx([table])
    raise InputError("", "", msg('a figure cannot be saved as "{}"', kind))
