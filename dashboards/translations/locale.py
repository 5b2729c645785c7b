"""The language and the units in which results are put."""

import math
from dataclasses import dataclass
from functools import cache
from importlib import resources

from labdata.remedies import Remedy
from labdata.units import SYSTEMS
from model.lazy import LazyModule
from model.messages import Message

pofile = LazyModule("babel.messages.pofile")
LANGUAGES = ("en", "uk")
NOTHING = "–"


@cache
def catalogue(language: str) -> dict[str, str]:
    """A language's templates by their English ones."""
    if language == "en":
        return {}
    with (resources.files(__package__) / f"{language}.po").open("rb") as file:
        return {
            entry.id: entry.string for entry in pofile.read_po(file) if entry.id and entry.string
        }


@dataclass(frozen=True)
class Locale:
    language: str = "en"
    units: str = "si"

    def translate(self, text: str, *values: object) -> str:
        """A message, or a template with its values, in this language."""
        message = text if isinstance(text, Message) and not values else Message(text, *values)
        known = catalogue(self.language)
        return message.render(lambda english: known.get(english, english), self.language == "uk")

    def unit(self, kind: str) -> str:
        return self.translate(SYSTEMS[self.units][kind][0])

    def size(self, kind: str) -> float:
        """One shown unit of a kind of quantity, in the inside units."""
        return SYSTEMS[self.units][kind][1]

    def heading(self, text: str, kind: str = "number") -> str:
        """A column's or an axis's title with its unit."""
        return (
            f"{self.translate(text)} ({self.unit(kind)})"
            if self.unit(kind)
            else self.translate(text)
        )

    def digits(self, value: float | None, figures: int = 3) -> str:
        """A number to so many significant figures, without an exponent where that stays short."""
        if value is None or not math.isfinite(value):
            return NOTHING
        power = (
            math.floor(math.log10(abs(float(f"{value:.{figures - 1}e}")))) if value else figures - 1
        )
        text = (
            f"{value:.{max(figures - 1 - power, 0)}f}"
            if -6 < power < 7
            else f"{value:.{figures - 1}e}"
        )
        return text.replace(".", ",") if self.language == "uk" else text

    def quantity(self, value: float | None, kind: str = "number", figures: int = 3) -> str:
        """A value from the inside units, as text with its unit."""
        if value is None:
            return NOTHING
        unit = self.unit(kind)
        return (
            f"{self.digits(value / self.size(kind), figures)}{' ' * (unit not in ('', '°'))}{unit}"
        )

    def dimension(self, value: float) -> str:
        """A length that the user gave, without trailing zeros or its unit."""
        text = f"{value / self.size('length'):.4g}"
        return text.replace(".", ",") if self.language == "uk" else text


@dataclass(frozen=True)
class Statement:
    """A finding or a caution, in the reader's language."""

    lead: str
    detail: str = ""
    tone: str = "plain"  # "found", "open", "warning" or "plain"
    remedies: tuple[Remedy, ...] = ()

    def __str__(self) -> str:
        return f"{self.lead} {self.detail}".strip()
