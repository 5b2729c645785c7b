"""Bring each catalogue up to date with the source: python -m dashboards.translations.update"""

import io
import re
from pathlib import Path

from babel.messages import Catalog, extract, pofile

HERE = Path(__file__).parent
PACKAGES = ("model", "labdata", "ingest", "fitting", "dashboards", "torsionlab")
_READERS = [("**.py", "python"), ("**.html", "jinja2")]
#: Header lines that Babel would fill with example names and addresses.
_UNFILLED = re.compile(rb'"(Report-Msgid|PO-Revision|Last-Translator|Language-Team).*\n')
_CALLS = {"msg": None, "translate": None, "_": None}


def templates() -> Catalog:
    """Every template in the source, with the files that hold it."""
    found = Catalog()
    for package in PACKAGES:
        folder = HERE.parents[1] / package
        for file, _, text, _, _ in extract.extract_from_dir(folder, _READERS, keywords=_CALLS):
            if isinstance(text, str) and re.search(r"[A-Za-z]", re.sub(r"{.*?}", "", text)):
                found.add(text, locations=[(f"{package}/{file}", 0)])
    return found


def main() -> None:
    for path in HERE.glob("*.po"):
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
        catalogue.update(templates(), no_fuzzy_matching=True, update_creation_date=False)
        text = io.BytesIO()
        pofile.write_po(text, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
        path.write_bytes(_UNFILLED.sub(b"", text.getvalue()))
        print(f"{path.name}: {sum(not entry.string for entry in catalogue)} to translate")


if __name__ == "__main__":
    main()
