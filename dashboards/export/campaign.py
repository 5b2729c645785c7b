"""A campaign's tables and figures as files for a paper."""

import re
from collections.abc import Sequence
from pathlib import Path

from dashboards.export import figure_files, table_files
from dashboards.figures.campaign import campaign_figures
from dashboards.figures.style import Figure
from dashboards.tables.campaign import campaign_tables
from dashboards.tables.statistics import comparison
from dashboards.translations import Locale
from fitting.comparison import Analysis, ComparisonResult
from labdata.files import disk
from labdata.progress import Progress


def _named(figures: Sequence[Figure]) -> dict[str, Figure]:
    named: dict[str, Figure] = {}
    for figure in figures:
        plain = re.fullmatch(r"[\w-]{1,60}", figure.key) and figure.key.lower() not in map(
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
) -> list[Path]:
    """Write the tables first, since they need no browser, and then the figures."""
    tables = list(campaign_tables(analysis, locale).values())
    simulated = {table.key for table in tables} if analysis.simulated else set()
    tables += [
        comparison(found, locale, f"comparison-{n}") for n, found in enumerate(comparisons, start=1)
    ]
    files: dict[str, bytes | str] = {}
    if "xlsx" in formats:
        files["tables.xlsx"] = table_files.as_xlsx(tables)
    if "csv" in formats:
        files |= {f"{t.key}.csv": table_files.as_csv(t, t.key in simulated) for t in tables}
    if "tex" in formats:
        files |= {f"{t.key}.tex": table_files.as_latex(t) for t in tables}
    for name, content in files.items():
        disk.write_atomically(folder / name, content)
    figures = _named([f for part in campaign_figures(analysis, locale).values() for f in part])
    kinds = [kind for kind in figure_files.FORMATS if kind in formats]
    return [folder / name for name in files] + figure_files.write_figures(
        figures, kinds, folder, column, progress
    )
