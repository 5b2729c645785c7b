"""All that a formula can do. Each operation gives its value, and its rate with each argument."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Operation:
    value: Callable[..., Any]
    #: From the value and the arguments, the derivative with respect to each argument.
    rates: Callable[..., Any]
    #: How many arguments it takes; None for two or more.
    arguments: int | None = 1
    #: Whether its argument must be near 1, whatever the units, as an angle or an exponent must.
    unitless: bool = False


def _chosen(value: Any, *arguments: Any) -> list[Any]:
    """min and max follow the first argument that has their value."""
    first = np.argmax(np.broadcast_arrays(*(argument == value for argument in arguments)), axis=0)
    return [first == index for index in range(len(arguments))]


def _of_angle(function: Callable[..., Any], rate: Callable[..., Any]) -> Operation:
    return Operation(function, lambda y, x: [rate(y, x)], unitless=True)


POWER = Operation(np.power, lambda y, a, b: [b * a ** (b - 1), y * np.log(a + (a == 0))], 2)
NEGATIVE = Operation(np.negative, lambda y, x: [-1.0])
OPERATORS = {
    "+": Operation(np.add, lambda y, a, b: [1.0, 1.0], 2),
    "-": Operation(np.subtract, lambda y, a, b: [1.0, -1.0], 2),
    "*": Operation(np.multiply, lambda y, a, b: [b, a], 2),
    "/": Operation(np.divide, lambda y, a, b: [1 / b, -y / b], 2),
}
_LOG = Operation(np.log, lambda y, x: [1 / x])
FUNCTIONS = {
    "min": Operation(lambda *each: reduce(np.minimum, each), _chosen, None),
    "max": Operation(lambda *each: reduce(np.maximum, each), _chosen, None),
    "abs": Operation(np.abs, lambda y, x: [np.sign(x)]),
    "sqrt": Operation(np.sqrt, lambda y, x: [0.5 / y]),
    "cbrt": Operation(np.cbrt, lambda y, x: [1 / (3 * y**2)]),
    "pow": POWER,
    "exp": Operation(np.exp, lambda y, x: [y], unitless=True),
    "ln": _LOG,
    "log": _LOG,
    "log10": Operation(np.log10, lambda y, x: [1 / (x * np.log(10))]),
    "sin": _of_angle(np.sin, lambda y, x: np.cos(x)),
    "cos": _of_angle(np.cos, lambda y, x: -np.sin(x)),
    "tan": _of_angle(np.tan, lambda y, x: 1 + y**2),
    "cot": _of_angle(lambda x: 1 / np.tan(x), lambda y, x: -1 - y**2),
    "asin": _of_angle(np.arcsin, lambda y, x: 1 / np.sqrt(1 - x**2)),
    "acos": _of_angle(np.arccos, lambda y, x: -1 / np.sqrt(1 - x**2)),
    "atan": _of_angle(np.arctan, lambda y, x: 1 / (1 + x**2)),
    "sinh": _of_angle(np.sinh, lambda y, x: np.cosh(x)),
    "cosh": _of_angle(np.cosh, lambda y, x: np.sinh(x)),
    "tanh": _of_angle(np.tanh, lambda y, x: 1 - y**2),
}
CONSTANTS = {"pi": np.pi, "π": np.pi}
