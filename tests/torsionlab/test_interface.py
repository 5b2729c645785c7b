"""A program written against a release keeps working. The expected lines were printed by it."""

from typing import get_type_hints

import pytest

import torsionlab
from tests.torsionlab.interface import CAMPAIGN, interface
from torsionlab import results


def test_nothing_of_a_released_interface_is_lost(tmp_path):
    present = interface(tmp_path)
    releases = sorted(CAMPAIGN.parent.glob("interface-*.txt"))
    assert releases
    for release in releases:
        assert set(release.read_text(encoding="utf-8").splitlines()) - present == set()


def described(data, kind):
    assert kind.__required_keys__ <= data.keys() <= get_type_hints(kind).keys()


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("plan", [CAMPAIGN]),
        ("inspect", [CAMPAIGN / "R1.csv"]),
        ("compare", [CAMPAIGN / "pairs.csv", "test", "theory"]),
        ("crack_width", [CAMPAIGN / "S1.toml", "50 kN*m"]),
        ("predict", [CAMPAIGN / "I1.toml", "100 N*m"]),
    ],
)
def test_a_result_has_the_keys_of_its_type(name, arguments):
    function = getattr(torsionlab, name)
    kind = get_type_hints(function)["return"]
    described(function(*arguments), getattr(kind, "__args__", [kind])[0])


def test_a_summary_has_the_keys_of_its_type(tmp_path):
    summary = torsionlab.run(CAMPAIGN, tmp_path)
    described(summary, results.Summary)
    described(summary["knag"], results.EstimateResult)
    described(summary["tests"][0], results.TestResult)
