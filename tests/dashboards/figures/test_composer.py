"""Expected values are worked by hand from the journals written here."""

import csv
import io
import math

import plotly.graph_objects as go
import pytest
import tomlkit
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.campaigns import sheet_texts, write_campaign
from dashboards.export import figure_file
from dashboards.figures.composer import (
    axis_choices,
    base_choices,
    compose,
    read_figure,
    read_figures,
    theory_choices,
    unit_choices,
)
from dashboards.figures.paper import plotted_numbers
from dashboards.translations import Locale
from labdata.errors import InputError
from tests.support import RESULTS_ALONE, command
from torsionlab.pipeline import Campaign

SHEET = """
id = "{0}"
series = "plain"
section = {{ shape = "rectangle", width = "100 mm", height = "200 mm" }}
concrete = {{ modulus = "25000 MPa" }}
readings = {{ files = ["{0}.csv"] }}
torque = {{ channel = "T" }}

[[twist]]
name = "short"
length = "200 mm"
end = {{ angle = "a" }}

[[twist]]
name = "long"
length = "600 mm"
end = {{ angle = "b" }}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain")
    for test, softness in (("P1", 1), ("P2", 1.1)):
        (folder / f"{test}.toml").write_text(SHEET.format(test))
        rows = [f"{100 * n},{0.04 * n * softness:.4f},{0.16 * n * softness:.4f}" for n in range(6)]
        (folder / f"{test}.csv").write_text("\n".join(["T (N*m),a (mrad),b (mrad)", *rows]))
    command("run", folder)
    return folder


@pytest.fixture(scope="module")
def plain(folder):
    return Campaign.at(folder).analysis()


@pytest.fixture(scope="module")
def cracked(tmp_path_factory):
    folder = write_campaign(tmp_path_factory.mktemp("beams"), sheet_texts(6, 3, slip=True))
    command("run", folder)
    return Campaign.at(folder).analysis()


def last_points(analysis, **keys):
    figure = compose(read_figure(keys), analysis, Locale())
    return {name: (x, y) for name, x, y in plotted_numbers(figure, Locale()).rows}


def test_the_mean_is_over_the_bases_whole_length(plain):
    # 0.2 and 0.8 mrad over 0.2 and 0.6 m
    assert last_points(plain, tests="P1", bases=["mean", "each"]) == {
        "P1, mean": (1.25, 500),
        "P1, short": (1.0, 500),
        "P1, long": (pytest.approx(4 / 3, rel=1e-5), 500),
    }


def test_theory_is_saint_venant_for_a_plain_beam(plain):
    stiffness = 25_000 / 2.4 * 4.57363e7  # G J; J of 100 x 200 from Timoshenko's series
    x, y = last_points(plain, tests="P1", theories="published")["P1: As published"]
    assert (x, y) == (pytest.approx(500e3 / stiffness * 1e6, rel=1e-3), 500)


def test_axes_units_and_labels(plain):
    keys = {"x": "twist", "x_unit": "deg", "y_unit": "kgf*m", "y_label": "T", "bases": "long"}
    keys |= {"tests": "P2", "labels": {"P2": "Б-1"}}
    assert last_points(plain, **keys) == {
        "Б-1, long": pytest.approx((math.degrees(0.88e-3), 500 / 9.80665), rel=1e-5)
    }
    layout = go.Figure(compose(read_figure(keys), plain, Locale()).spec).layout
    assert (layout.xaxis.title.text, layout.yaxis.title.text) == ("Twist (deg)", "T (kgf·m)")
    assert layout.title.text is None
    stiffness = last_points(plain, tests="P1", x="torque / peak", y="stiffness")
    assert stiffness == {"P1": (100, 400)}  # 500 N·m over 1.25 mrad/m, in kN·m²
    assert last_points(plain, tests="P1", x="b") == {"P1": (0.8, 500)}


@pytest.mark.parametrize(
    ("keys", "place", "words"),
    [
        ({"tests": ["P3"]}, "tests", "P1, P2"),
        ({"series": "plan"}, "series", 'mean "plain"'),
        ({"bases": "shrt"}, "bases", 'mean "short"'),
        ({"x": "twsit"}, "x", 'mean "twist"'),
        ({"y_unit": "mm"}, "y_unit", "kN·m"),
        ({"theories": "publish"}, "theories", 'mean "published"'),
        ({"labels": {"P9": "x"}}, "labels", "P9"),
        ({"x_range": [2, 1]}, "x_range", "less than"),
        ({"name": "../up"}, "name", "cannot name a file"),
        ({"name": "CON"}, "name", "cannot name a file"),
    ],
)
def test_a_wrong_key_is_named(plain, keys, place, words):
    with pytest.raises(InputError) as raised:
        compose(read_figure(keys), plain, Locale())
    assert raised.value.place == place and words in raised.value.cause


def test_two_figures_cannot_share_a_file():
    with pytest.raises(InputError, match=r'figure\[2\].name: two figures are named "a"'):
        read_figures([{"name": "A"}, {"name": "a"}], "campaign.toml")


def test_what_cannot_be_drawn_is_said(plain):
    figure = compose(read_figure({"x": "a", "theories": "published"}), plain, Locale())
    assert figure.caption == "Not available for these tests and axes: As published."


@given(data=st.data())
def test_any_offered_choice_gives_named_lines_and_survives_saving(cracked, data):
    def some(choices):
        return data.draw(st.lists(st.sampled_from(list(choices)), unique=True))

    table = {
        "bases": some(base_choices(cracked.records)),
        "theories": some(theory_choices(cracked)),
    }
    for key in "xy":
        table[key] = data.draw(st.sampled_from(list(axis_choices(cracked.records))))
        units = unit_choices(cracked.records, table[key])
        table[f"{key}_unit"] = str.__str__(data.draw(st.sampled_from(["", *units])))
    keys = read_figure(table)
    assert read_figure(tomlkit.parse(tomlkit.dumps(keys.as_table())).unwrap()) == keys
    traces = compose(keys, cracked, Locale()).spec["data"]
    listed = [trace["name"] for trace in traces if trace["showlegend"]]
    assert sorted(listed) == sorted({trace["name"] for trace in traces}) and len(listed) <= 12


def test_export_makes_a_saved_figure_again(folder, plain, tmp_path):
    saved = [{"name": "gone", "tests": ["P3"]}, {"name": "Рис 3", "tests": ["P2"]}]
    (folder / "campaign.toml").write_text(tomlkit.dumps({"figure": saved}), encoding="utf-8")
    result = command("export", folder, "--to", tmp_path, "--format", "csv", status=1)
    assert 'campaign.toml: figure[1].tests: there is no torsion test "P3"' in result.stderr
    written = (tmp_path / "Рис 3-numbers.csv").read_bytes()
    assert list(csv.reader(io.StringIO(written.decode())))[-1] == ["P2", "1.375", "500"]
    assert written == figure_file(compose(read_figure(saved[1]), plain, Locale()), "csv", Locale())


def test_a_beam_known_by_its_peak_alone_is_named_beside_its_theories(tmp_path):
    for peak in (28, 31):
        (tmp_path / f"B{peak}.toml").write_text(RESULTS_ALONE.format(peak), "utf-8")
    command("run", tmp_path)
    analysis, theories = Campaign.at(tmp_path).analysis(), ["truss", "aci"]
    figure = compose(read_figure({"theories": theories}), analysis, Locale())
    listed = {trace["name"] for trace in figure.spec["data"] if trace["showlegend"]}
    assert listed == {"B28", "B31", "Softened truss", "ACI 318"}
    assert "measured peak torque: B28, B31" in figure.caption
    assert last_points(analysis, theories=theories)["B31"][1] == 31
