"""A message is data until it is shown: its kind, which is its English template, and its values."""

from collections.abc import Callable, Iterable
from typing import Any, Self


class _WithComma(float):
    def __format__(self, spec: str) -> str:
        return format(float(self), spec).replace(".", ",")


class Message(str):
    """English text that keeps its template and values, so that it can be shown in any language.

    `+`, `*`, `msg`, `sentences` and `at` keep that data. An f-string or `str.join` loses it.
    """

    template: str
    values: tuple[Any, ...]

    def __new__(cls, template: str, *values: Any) -> Self:
        message = super().__new__(cls, template.format(*values) if values else template)
        message.template, message.values = str.__str__(template), values
        return message

    def __getnewargs__(self) -> tuple[Any, ...]:  # type: ignore[override]
        return self.template, *self.values

    def __str__(self) -> str:
        return self  # so that str(error) keeps the data too

    def __add__(self, other: str) -> str:
        return joined("", [self, other])

    def __radd__(self, other: str) -> str:
        return joined("", [other, self])

    def __mul__(self, times: Any) -> str:
        return joined("", [self] * times)

    def render(self, lookup: Callable[[str], str], comma: bool = False) -> str:
        """The text, with each template replaced by its translation.

        `comma` gives numbers a decimal comma, except in a template that shows a `key = value`.
        """

        def shown(value: Any) -> Any:
            if isinstance(value, Message):
                return value.render(lookup, comma)
            plain = isinstance(value, float) and "=" not in self.template
            return _WithComma(value) if comma and plain else value

        values = [shown(value) for value in self.values]
        return lookup(self.template).format(*values) if values else lookup(self.template)


def msg(template: str, *values: Any) -> str:
    """A text for the user. Babel collects the template, which has a {} for each value."""
    return Message(template, *values)


def joined(separator: str, parts: Iterable[str]) -> str:
    """The parts that are not empty, as one message."""
    kept = [part for part in parts if part]
    return Message(separator.join(["{}"] * len(kept)), *kept)


def sentences(*parts: str) -> str:
    """The parts that are not empty, with spaces between them."""
    return joined(" ", parts)


def at(*parts: str) -> str:
    """A message behind the places that it is about: "file: line 3: cause"."""
    return joined(": ", parts)
