"""A page of chapters: one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources

import jinja2

from dashboards.figures import style
from dashboards.figures.style import Figure
from dashboards.tables import Table
from dashboards.translations import Locale, Statement


@dataclass(frozen=True)
class Part:
    """A chapter. With nothing to show it shrinks to its `empty` line, or else is left out."""

    title: str
    text: str = ""
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    empty: str = ""
    lines: Sequence[str] = ()
    statements: Sequence[Statement] = ()

    @property
    def filled(self) -> bool:
        return bool(self.figures or self.tables or self.lines or self.statements)


def page(
    title: str,
    locale: Locale,
    parts: Sequence[Part],
    answer: Part | None = None,
    appendix: Sequence[Part] = (),
) -> str:
    """The `answer` with its figure beside it, then the parts, then the folded appendix."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dashboards.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    script = resources.files("plotly").joinpath("package_data", "plotly.min.js")
    return environment.get_template("report.html").render(
        title=title,
        locale=locale,
        _=locale.translate,
        answer=answer,
        parts=[part for part in parts if part.filled or part.empty],
        appendix=[part for part in appendix if part.filled or part.empty],
        plotly=script.read_text(encoding="utf-8"),
        style=style,
    )
