"""A formula's text as a list of steps of arithmetic. It is never run as code."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fitting.formula.operations import FUNCTIONS, NEGATIVE, OPERATORS, POWER, Operation
from labdata.errors import InputError, suggest
from model.messages import msg

LONGEST, DEEPEST = 1000, 30

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN = re.compile(
    r"(?P<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)"
    rf"|(?P<raised>[{_RAISED}]+)|(?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*)|(?P<column>`[^`]+`)"
    r"|(?P<sign>\*\*|\S)"
)
_SAME = {"**": "^", "·": "*", "×": "*", "−": "-", "–": "-", ";": ","}


class FormulaError(InputError):
    """A formula that cannot be read or fitted."""


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Name(NamedTuple):
    """A column or a coefficient. One in backticks must be a column."""

    text: str
    quoted: bool
    start: int


class Call(NamedTuple):
    """An operation on the last few results."""

    operation: Operation
    arguments: int


Step = float | Name | Call
#: Is shown each operation with its arguments.
Watcher = Callable[[Operation, Sequence[Any]], None]


@dataclass(frozen=True)
class Formula:
    text: str
    #: In the order in which they are worked out: arguments before their operation.
    steps: tuple[Step, ...]

    @property
    def names(self) -> list[Name]:
        return [step for step in self.steps if isinstance(step, Name)]

    @property
    def exponents(self) -> set[str]:
        """The names that are exponents by themselves, with or without a sign."""
        steps = [step for step in self.steps if step != Call(NEGATIVE, 1)]
        pairs = pairwise(steps)
        return {a.text for a, b in pairs if isinstance(a, Name) and b == Call(POWER, 2)}

    @property
    def logs(self) -> list[Token]:
        """Each call of `log`, which a spreadsheet would take to the base 10."""
        pairs = pairwise(_tokens(self.text))
        return [a for a, b in pairs if a.text.lower() == "log" and b.text == "("]

    def evaluate(
        self, values: Mapping[str, Any], varied: Sequence[str] = (), watch: Watcher | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """The value, NaN where there is none, and its derivative by each varied name."""
        stack: list[tuple[Any, dict[str, Any]]] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Name):
                    own = {step.text: 1.0} if step.text in varied else {}
                    stack.append((np.asarray(values[step.text], dtype=float), own))
                elif isinstance(step, Call):
                    arguments, inner = zip(*stack[-step.arguments :], strict=True)
                    if watch:
                        watch(step.operation, arguments)
                    stack[-step.arguments :] = [_apply(step.operation, arguments, inner)]
                else:
                    stack.append((np.float64(step), {}))
        return stack[0]

    def with_values(self, values: Mapping[str, float]) -> str:
        """The text with numbers in place of some names, and with `ln` for `log`."""
        text, changes = self.text, [(log.start, log.text, "ln") for log in self.logs]
        for name in (name for name in self.names if name.text in values):
            number = f"{values[name.text]:.6g}"
            changes.append((name.start, name.text, f"({number})" if number[0] == "-" else number))
        for start, old, new in sorted(changes, reverse=True):
            text = text[:start] + new + text[start + len(old) :]
        return text.strip().removeprefix("=").lstrip()


def _apply(
    operation: Operation, arguments: Sequence[Any], inner: Sequence[dict[str, Any]]
) -> tuple[Any, dict[str, Any]]:
    """The chain rule. What does not move adds nothing, even where its rate is infinite."""
    value, slopes = operation.value(*arguments), dict[str, Any]()
    if any(inner):
        for rate, own in zip(operation.rates(value, *arguments), inner, strict=True):
            for name, slope in own.items():
                moved = np.where((slope == 0) | (rate == 0), 0.0, rate * slope)
                slopes[name] = slopes.get(name, 0.0) + moved
    return value, slopes


def refusal(cause: str, start: int | None = None) -> FormulaError:
    """The error for a formula, or for one character of it."""
    place = "" if start is None else msg("character {}", start + 1)
    return FormulaError(msg("the formula"), place, cause)


def _tokens(text: str) -> Iterator[Token]:
    for found in _TOKEN.finditer(text):
        kind, start = found.lastgroup or "", found.start()
        if kind == "raised":
            yield Token("sign", "^", start)
            yield Token("number", "".join(str(_RAISED.index(digit)) for digit in found[0]), start)
        else:
            yield Token(kind, _SAME.get(found[0], found[0]), start)
    yield Token("end", "", len(text))


class _Parser:
    """Recursive descent. Powers bind tightest and to the right, so that -a^b^c is -(a^(b^c))."""

    def __init__(self, text: str) -> None:
        self.tokens, self.steps = list(_tokens(text))[::-1], list[Step]()
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def takes(self, *signs: str) -> str:
        """The next sign, if it is one of these."""
        wanted = self.next.kind == "sign" and self.next.text in signs
        return self.tokens.pop().text if wanted else ""

    def sum(self) -> None:
        self.product()
        while sign := self.takes("+", "-"):
            self.product()
            self.steps.append(Call(OPERATORS[sign], 2))

    def product(self) -> None:
        self.power()
        while sign := self.takes("*", "/"):
            self.power()
            self.steps.append(Call(OPERATORS[sign], 2))

    def power(self) -> None:
        self.depth += 1
        if self.depth > DEEPEST:
            cause = msg("it is nested more than {} levels deep", DEEPEST)
            raise refusal(cause, self.next.start)
        if sign := self.takes("+", "-"):
            self.power()
            self.steps += [Call(NEGATIVE, 1)] * (sign == "-")
        else:
            self.term()
            if self.takes("^"):
                self.power()
                self.steps.append(Call(POWER, 2))
        self.depth -= 1

    def term(self) -> None:
        token = self.next
        if self.takes("("):
            self.sum()
            self.close(token)
            return
        if token.kind in ("sign", "end"):
            raise self.unexpected(after_term=False)
        self.tokens.pop()
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                raise refusal(msg("the number is too large"), token.start)
            self.steps.append(float(token.text))
        elif token.kind == "name" and self.next.text == "(":
            self.call(token)
        else:
            quoted = token.kind == "column"
            self.steps.append(Name(token.text.strip("`"), quoted, token.start))

    def call(self, name: Token) -> None:
        if not (operation := FUNCTIONS.get(name.text.lower())):
            cause = msg(
                'there is no function "{}"; to multiply, write * before the bracket. {}',
                name.text[:40],
                suggest(name.text, FUNCTIONS),
            )
            raise refusal(cause, name.start)
        opening, count = self.tokens.pop(), 1
        self.sum()
        while self.takes(","):
            self.sum()
            count += 1
        self.close(opening)
        if count != (operation.arguments or max(count, 2)):
            wanted = operation.arguments or msg("2 or more")
            cause = msg(
                "the number of arguments of {} must be {}, not {}", name.text, wanted, count
            )
            raise refusal(cause, name.start)
        self.steps.append(Call(operation, count))

    def close(self, opening: Token) -> None:
        if self.next.kind == "end":
            raise refusal(msg("this bracket is never closed"), opening.start)
        if not self.takes(")"):
            raise self.unexpected(after_term=True)

    def unexpected(self, after_term: bool) -> FormulaError:
        kind, text, start = self.next
        if text == "=":
            cause = msg("write only the right-hand side; the measured column is named apart")
        elif text == "`":
            cause = msg("a column's name must stand between two backticks")
        elif kind == "sign" and text not in "+-*/^(),":
            cause = msg(
                '"{}" cannot stand in a formula, which has numbers, names, + - * / ^, brackets '
                "and functions. Put a column's name in backticks if it has other signs",
                text,
            )
        elif not after_term:
            cause = msg("a number, a name or a bracket is missing here")
        elif text == ",":
            cause = msg("a comma parts a function's arguments; write decimals with a point")
        elif text == ")":
            cause = msg("this bracket was never opened")
        else:
            cause = msg(
                'a sign such as * is missing before "{}". Put a column\'s name in backticks if it '
                "has spaces",
                text[:40],
            )
        return refusal(cause, start)


def parse_formula(text: str) -> Formula:
    """Read a formula. It may begin with "=", as in a spreadsheet."""
    if not isinstance(text, str) or not text.strip():
        raise refusal(msg("write it as text, such as {}", "k * b * h * fc^a"))
    if len(text) > LONGEST:
        raise refusal(msg("it is too long: {} characters, and the limit is {}", len(text), LONGEST))
    parser = _Parser(text)
    parser.takes("=")
    parser.sum()
    if parser.next.kind != "end":
        raise parser.unexpected(after_term=True)
    return Formula(text, tuple(parser.steps))
