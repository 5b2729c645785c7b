"""TeX itself is the judge: it reports errors, missing letters, and boxes that overrun the page."""

import random
import re
import shutil
import subprocess

import pytest

from dashboards.export.latex import as_latex, latex_document
from dashboards.tables import Table
from dashboards.translations import Locale

LETTERS = "абвгґдеєжзиіїйклмнопрстуфхцчшщьюяёъыэ"
WORDS = [
    *(LETTERS, LETTERS.upper(), "αβγδεζηθικλμνξοπρστυφχψω", "ΑΒΓΔΘΛΞΠΣΦΨΩ", "ρ", "Б-1", "№3"),
    *("[a]", "*", r"\input{a}$_%#&~^", "«5»", "Łódź", "梁", "≤5‰", "√A²", "0123456789abcdef" * 3),
    *("W" * 30, "Ø10", "kN·m²", "series", "calibrated", "Випробування", "a|b<c>"),
]


def some_table(number, locale):
    """Up to 14 columns and 90 rows of numbers and awkward words."""
    pick = random.Random(number)

    def text(most):
        return " ".join(pick.choices(WORDS, k=pick.randint(1, most)))

    figures = [None, *pick.choices([None, 3, 4, 4], k=(1, 5, 13, 8)[number])]
    rows = [
        [pick.lognormvariate(0, 5) if each else text(3) for each in figures]
        for _ in range((3, 90, 8, 20)[number])
    ]
    headings = [text(2) for _ in figures]
    return Table(f"t{number}", "ρ Б-1 50%", headings, figures, rows, "ρ of Б-1.", locale)


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
@pytest.mark.parametrize("language", ["en", "uk"])
def test_tables_compile_and_fit_the_page(engine, language, tmp_path):
    if not shutil.which(engine):
        pytest.skip(f"no {engine} on PATH")
    tables = [some_table(number, Locale(language)) for number in range(4)]
    for table in tables:
        (tmp_path / f"{table.key}.tex").write_text(as_latex(table), "utf-8")
    document = latex_document([table.key for table in tables], Locale(language))
    (tmp_path / "all.tex").write_text(document, "utf-8")
    quick = ["-no-pdf"] if engine == "xelatex" else []
    arguments = [engine, "-interaction=nonstopmode", *quick, "all.tex"]
    subprocess.run(arguments, cwd=tmp_path, capture_output=True, check=False)
    log = (tmp_path / "all.log").read_text("utf-8", errors="replace")
    assert re.findall(r"(?m)^!.*|Overfull.*|Float too large.*|Missing character.*", log) == []
    assert "Output written" in log


def test_a_table_in_parts_keeps_every_number_beside_its_name():
    rows = [[f"beam{r}", *(1000.0 * r + c for c in range(20))] for r in range(100, 200)]
    table = Table(
        "t", "T", ["Test", *"abcdefghijklmnopqrst"], [None, *[6] * 20], rows, "", Locale()
    )
    found = {}
    for name, *cells in (line[:-3].split(" & ") for line in as_latex(table).splitlines()):
        if name.startswith("beam"):
            found.setdefault(name, []).extend(map(float, cells))
    assert found == {name: cells for name, *cells in rows}
