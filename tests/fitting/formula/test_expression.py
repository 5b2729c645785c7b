"""Reading a formula: what it offers, and that it offers nothing else."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fitting.formula import FormulaError, parse_formula
from fitting.formula.operations import FUNCTIONS


@pytest.mark.parametrize(
    ("text", "expected"),  # worked by hand, for x = 3
    [
        ("1 + 2 * x - 8 / 4 / 2", 6),
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2 ** -1 * x", 1.5),
        ("= 2·x² − 1e1", 8),
        ("MIN(x; 2, 5) + max(x, .5) * abs(-1)", 5),
        ("sqrt(x * 3) + log10(100) + ln(exp(1)) + pow(2, x)", 14),
        ("`hoop width` / x + lambda + ширина", 2 + 1 + 1),
        ("+".join("x" * 500), 1500),
    ],
)
def test_arithmetic(text, expected):
    values = {"x": 3, "hoop width": 6, "lambda": 1, "ширина": 1}
    assert parse_formula(text).evaluate(values)[0] == pytest.approx(expected)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_derivatives_agree_with_differences(name):
    arguments = "k / (1 + k)" if FUNCTIONS[name].arguments == 1 else "k - 0.2, -k^k + 2"
    formula, step = parse_formula(f"k * {name}({arguments})"), 1e-6
    above, below = (formula.evaluate({"k": 0.7 + side * step})[0] for side in (1, -1))
    rate = formula.evaluate({"k": 0.7}, ["k"])[1]["k"]
    assert rate == pytest.approx((above - below) / (2 * step), rel=1e-6)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("k * (b + h", 5, "never closed"),
        ("k * b)", 6, "never opened"),
        ("k *", 4, "is missing here"),
        ("k * Hoop width", 10, "backticks"),
        ("0,33 * b", 2, "decimals with a point"),
        ("T = k * b", 3, "right-hand side"),
        ("k * sqr(fc)", 5, 'Did you mean "sqrt"'),
        ("min(b)", 1, "2 or more"),
        ("sqrt(b, h)", 1, "must be 1, not 2"),
        ("`b * h", 1, "two backticks"),
        ("1e999", 1, "too large"),
        ("(" * 40 + "b" + ")" * 40, 31, "nested"),
        ("-" * 900 + "b", 31, "nested"),
        ("__import__('os')", 1, "no function"),
        ("b.real", 2, "cannot stand"),
        ("b[0]", 2, "cannot stand"),
        ("b if h else k", 3, "is missing before"),
        ("b < h", 3, "cannot stand"),
    ],
)
def test_a_bad_formula_is_refused_with_its_place(text, place, cause):
    with pytest.raises(FormulaError, match=f"the formula: character {place}: .*{cause}"):
        parse_formula(text)


def test_limits():
    with pytest.raises(FormulaError, match="too long: 1001 characters"):
        parse_formula("b+" * 500 + "b")
    assert parse_formula("9^9^9^9^9").evaluate({})[0] == math.inf  # at once


@given(st.text("kb19.e+-*/^(), `²min", max_size=12) | st.text(max_size=6))
def test_any_text_is_a_formula_or_is_refused(text):
    try:
        formula = parse_formula(text)
    except FormulaError as error:
        assert error.cause
    else:
        assert formula.evaluate({name.text: 2.0 for name in formula.names})[0].shape == ()
