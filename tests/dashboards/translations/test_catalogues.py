"""Every message can be shown in every language."""

import ast
import copy
import pickle
import re
from string import Formatter

import pytest

from benchmarks.campaigns import write_campaign
from dashboards.translations import Locale
from dashboards.translations.locale import LANGUAGES, catalogue
from dashboards.translations.update import PACKAGES, templates
from labdata.errors import InputError
from model.messages import msg, sentences
from tests.support import ROOT, as_json, command, edit

ENGLISH = re.compile(r"[A-Za-z]{2,} [a-z]{2,}")


def gaps(template):
    """Each value's number and format, whichever order the language puts them in."""
    found = [part[1:] for part in Formatter().parse(template) if part[1] is not None]
    return sorted((int(name or n), spec, kind or "") for n, (name, spec, kind) in enumerate(found))


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_no_translation_is_missing_or_left_over(language):
    assert {entry.id for entry in templates() if entry.id} == catalogue(language).keys()
    for english, other in catalogue(language).items():
        assert gaps(english) == gaps(other), english


def test_no_error_is_raised_with_plain_text():
    errors = {"InputError", "ModelError", "NotApplicable", "UnitError", "BadKey", "Finding"}
    plain = []
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in errors:
                for cause in node.args[-1:]:
                    text = isinstance(cause, ast.Constant | ast.JoinedStr)
                    if text and ENGLISH.search(ast.unparse(cause)):
                        plain.append(f"{path.name}:{node.lineno}")
    assert plain == []


def test_a_message_keeps_its_data_and_a_users_text_is_not_translated():
    cause = sentences(msg('Did you mean "{}"?', "Method"), msg("Method") + "{0}")
    error = pickle.loads(pickle.dumps(copy.deepcopy(InputError("a.toml", "id", cause))))
    assert str(error) == 'a.toml: id: Did you mean "Method"? Method{0}'
    shown = Locale("uk").translate(str(error))
    assert "Method" in shown and shown.endswith("Метод{0}") and "Did" not in shown


def test_numbers_take_the_languages_decimal_mark_except_where_they_are_to_be_typed():
    text = sentences(msg("{:.3g} {}", 0.04731, "B 2.1"), msg("add = {}", 0.5))
    assert Locale("uk").translate(text) == "0,0473 B 2.1 add = 0.5"
    assert Locale().translate(text) == "0.0473 B 2.1 add = 0.5"


def test_errors_and_stored_warnings_are_translated_and_json_is_not(tmp_path):
    folder = write_campaign(tmp_path)
    edit(folder / "R2.toml", 'width = "100 mm"', 'width = "100 kN"')
    with (folder / "R1.csv").open("a", encoding="utf-8") as file:
        file.write("Mean,1,1,1,1,1,1,1,1,1,\r\n")
    found = as_json("run", folder, "--language", "uk", status=1)
    assert "is a force" in found["errors"][0]["message"]
    assert "Left out" in found["tests"][1]["warnings"][0]
    shown = command("report", folder, "--language", "uk", status=1).output
    assert "R1.csv" in shown and "section.width" in shown
    own = re.compile(f"{re.escape(str(folder))}|rectangle control")  # the user's path and series
    assert ENGLISH.findall(own.sub("", shown)) == []
    refused = command("run", folder / "nowhere", "--language", "uk", status=1).output
    assert "no such folder" not in refused
