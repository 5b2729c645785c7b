"""A table laid out for a page: long cells wrap, and one too wide or too long comes in parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dashboards.export.latex.text import CYRILLIC_MACRO, escaped, width
from dashboards.tables import Table
from dashboards.translations import Locale

#: In pt: the text of the article class, one column of two, and the gap between a table's columns.
PAGE, COLUMN, GAP = 345.0, 235.0, 7.0
#: The lines of a page that are left for rows.
LINES = 40
#: A cell up to this wide is not wrapped, and a word wider than this may be broken.
_SHORT = 70.0


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: Sequence[str]
    numbers: bool

    @property
    def least(self) -> float:
        """The width below which it cannot be wrapped."""
        cells = max(map(width, self.cells), default=0)
        words = max(map(width, self.heading.split()), default=0)
        return max(min(words, _SHORT), cells if self.numbers else min(cells, _SHORT))

    @property
    def natural(self) -> float:
        return max(map(width, [self.heading, *self.cells]))


def _pieces(word: str, room: float) -> Iterator[str]:
    start = 0
    for end in range(1, len(word)):
        if width(word[start : end + 1]) > room:
            yield word[start:end]
            start = end
    yield word[start:]


def _wrapped(text: str, room: float) -> list[str]:
    """The lines of a text that fit a width. Only a word that is wider by itself is broken."""
    if width(text) <= room + 1e-6:
        return [text]
    lines: list[str] = []
    for word in text.split():
        if lines and width(f"{lines[-1]} {word}") <= room + 1e-6:
            lines[-1] += f" {word}"
        else:
            lines += _pieces(word, room + 1e-6)
    return lines or [""]


def _across(columns: Sequence[_Column]) -> Iterator[list[_Column]]:
    """Groups of columns that fit the page, each behind the first ones, which name the rows."""
    leading = next((n for n, column in enumerate(columns) if column.numbers), 1)
    names = list(columns[: min(leading, 3)])
    while sum(column.least + GAP for column in names) > PAGE / 2 and len(names) > 1:
        names.pop()
    group = list(names)
    for column in columns[len(names) :]:
        if sum(each.least + GAP for each in [*group, column]) - GAP > PAGE and group != names:
            yield group
            group = list(names)
        group.append(column)
    yield group


def _widths(columns: Sequence[_Column]) -> list[float]:
    """Spare room goes first to the cells that would wrap, and then to the headings."""
    widths = [column.least for column in columns]
    cells = [max([column.least, *map(width, column.cells)]) for column in columns]
    for wanted in (cells, [column.natural for column in columns]):
        spare = max(PAGE + GAP - sum(each + GAP for each in widths), 0)
        lacking = [max(want - have, 0) for want, have in zip(wanted, widths, strict=True)]
        share = min(spare / (sum(lacking) or 1), 1)
        widths = [have + share * lack for have, lack in zip(widths, lacking, strict=True)]
    return widths


def _row(
    cells: Sequence[str], columns: Sequence[_Column], widths: Sequence[float], at: str, own: bool
) -> tuple[str, int]:
    """A row whose cells line up `at` the "t"op or the "b"ottom, and the number of its lines."""
    texts, height = [], 1
    for cell, column, room in zip(cells, columns, widths, strict=True):
        lines = [escaped(line, own) for line in _wrapped(cell, room)]
        height = max(height, len(lines))
        begin = rf"\begin{{tabular}}[{at}]{{@{{}}{'lr'[column.numbers]}@{{}}}}"
        texts.append(lines[0] if len(lines) == 1 else begin + r"\\ ".join(lines) + r"\end{tabular}")
    return " & ".join(texts) + r" \\", height


def _down(rows: Sequence[tuple[str, int]], room: int) -> Iterator[list[str]]:
    """The rows, a page at a time."""
    page: list[str] = []
    used = 0
    for text, height in rows:
        if page and used + height > room:
            yield page
            page, used = [], 0
        page.append(text)
        used += height
    yield page


def as_latex(table: Table) -> str:
    """A file for \\input, in a document that loads booktabs, and Cyrillic if it is in Ukrainian."""
    own, texts = table.locale.language == "uk", table.texts()
    columns = [
        _Column(heading, [row[n] for row in texts], bool(figures))
        for n, (heading, figures) in enumerate(zip(table.headings, table.figures, strict=True))
    ]
    title, more = escaped(table.title, own), escaped(table.locale.translate("continued"), own)
    # The list of tables is printed before this file has defined anything.
    listed = f"[{escaped(table.key)}]" * (r"\incyrillic" in title)
    note = rf"\par\smallskip\parbox{{\linewidth}}{{\centering {escaped(table.note, own)}}}"
    parts: list[str] = []
    for group in _across(columns):
        widths = _widths(group)
        head, height = _row([column.heading for column in group], group, widths, "b", own)
        cells = zip(*(column.cells for column in group), strict=True)
        rows = [_row(row, group, widths, "t", own) for row in cells]
        room = LINES - height - math.ceil(width(table.note) / PAGE)
        kind = "table*" if sum(widths) + GAP * (len(group) - 1) > COLUMN else "table"
        for page in _down(rows, room):
            lines = [
                rf"\begin{{{kind}}}",
                r"\centering",
                *[r"\ifcsname T@T2A\endcsname\fontencoding{T2A}\selectfont\fi"] * own,
                rf"{title} ({more})\par" if parts else rf"\caption{listed}{{{title}}}",
                rf"\smallskip\fontsize{{8}}{{10}}\selectfont\setlength\tabcolsep{{{GAP / 2}pt}}",
                rf"\begin{{tabular}}{{@{{}}{''.join('lr'[c.numbers] for c in group)}@{{}}}}",
                *(r"\toprule", head, r"\midrule", *page, r"\bottomrule", r"\end{tabular}"),
                *[note] * bool(table.note),
                rf"\end{{{kind}}}",
                # LaTeX holds only so many tables that wait for a page.
                *[r"\clearpage"] * (len(parts) % 10 == 9),
            ]
            parts.append("\n".join(lines))
    head = r"% Needs \usepackage{booktabs}" + r", and Cyrillic as in tables.tex" * own + "."
    macro = [CYRILLIC_MACRO] * any(r"\incyrillic" in part for part in parts)
    return "\n".join([head, *macro, *parts]) + "\n"


_UKRAINIAN = r"""\ifdefined\Umathcode
  \usepackage{fontspec}
  \IfFontExistsTF{Times New Roman}{\setmainfont{Times New Roman}}{\setmainfont{Liberation Serif}}
\else
  \usepackage[T2A]{fontenc}
\fi
\renewcommand\tablename{Таблиця}"""


def latex_document(keys: Sequence[str], locale: Locale) -> str:
    """A document of the tables' files, for pdflatex, xelatex or lualatex."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage{booktabs}",
        *[_UKRAINIAN] * (locale.language == "uk"),
        r"\begin{document}",
        *(rf"\input{{{key}}}\clearpage" for key in keys),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"
