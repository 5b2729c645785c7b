"""Tables and numbers for the validation page."""

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def percent(fraction: float, digits: int = 2) -> str:
    return f"{round(100 * fraction, digits) + 0.0:+.{digits}f} %"


def span(values: Sequence[float], style: str) -> str:
    return f"{min(values):{style}} to {max(values):{style}}" if values else "n/a"
