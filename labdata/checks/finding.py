"""A suspect reading, with the sheet lines that would mend it."""

import json
import tomllib
from dataclasses import dataclass

from labdata.remedies import Remedy
from model.messages import at, msg


@dataclass(frozen=True)
class Finding:
    test: str
    kind: str
    channel: str | None
    stage: str | None
    problem: str
    fix: str = ""
    #: Whether the test's numbers are so far wrong that no estimate may rest on them.
    gross: bool = False

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """The fix as keys for the test's sheet."""
        if not self.fix:
            return ()
        return (
            Remedy(msg("Correct the sheet of {}", self.test), self.test, tomllib.loads(self.fix)),
        )

    @property
    def heading(self) -> str:
        """The test, the gauge and the stage."""
        gauge = msg(", gauge {}", self.channel) if self.channel else ""
        stage = msg(", stage {}", self.stage) if self.stage else ""
        return self.test + gauge + stage

    def __str__(self) -> str:
        fix = msg(" If so, add to the sheet:\n{}", self.fix) if self.fix else ""
        return at(self.heading, self.problem + fix)


def correction(table: str = "correction", /, **keys: str | float | bool | None) -> str:
    """A [[correction]] table, ready to paste at the end of a sheet."""
    lines = [f"[[{table}]]"]
    for key, value in keys.items():
        if isinstance(value, float) or (key in ("stage", "through") and _whole(value)):
            lines.append(f"{key} = {float(value):.10g}")  # type: ignore[arg-type]
        elif value is not None and value is not False:
            lines.append(f"{key} = {json.dumps(value, ensure_ascii=False)}")
    return "\n".join(lines)


def _whole(label: object) -> bool:
    return isinstance(label, str) and label.isascii() and label.isdigit() and len(label) < 10
