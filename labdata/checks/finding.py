"""A suspect reading, with the sheet lines that would mend it."""

import json
import tomllib
from dataclasses import dataclass
from typing import Any

from labdata.remedies import Remedy
from model.messages import at, joined, msg, sentences


@dataclass(frozen=True)
class Finding:
    test: str
    kind: str
    channel: str | None
    stage: str | None
    problem: str
    #: Lines to paste at the end of the sheet.
    fix: str = ""
    #: Whether the test's numbers are so far wrong that no estimate may rest on them.
    gross: bool = False
    #: Which keys to change, where pasted lines cannot do it, and the same for a click to apply.
    advice: str = ""
    offers: tuple[Remedy, ...] = ()

    @property
    def suspect(self) -> bool:
        """Whether it doubts a number, and does not only ask the sheet to say more."""
        return self.kind not in ("clamp", "label")

    @property
    def corrections(self) -> list[dict[str, Any]]:
        """The fix's corrections of the rig's readings."""
        return list(tomllib.loads(self.fix).get("correction", []))

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """Each way to settle the warning, the likeliest first."""
        if not self.fix:
            return self.offers
        keys = tomllib.loads(self.fix)
        label = joined("; ", map(correction_text, keys.get("bending", keys)["correction"]))
        return Remedy(at(self.test, label), self.test, keys), *self.offers

    @property
    def heading(self) -> str:
        """The test, the gauge and the stage."""
        gauge = msg(", gauge {}", self.channel) if self.channel else ""
        stage = msg(", stage {}", self.stage) if self.stage else ""
        return self.test + gauge + stage

    def __str__(self) -> str:
        fix = msg(" If so, add to the sheet:\n{}", self.fix) if self.fix else ""
        return at(self.heading, sentences(self.problem, self.advice) + fix)


def correction_text(fix: dict[str, Any]) -> str:
    """What a correction does, in words."""
    if "crack" in fix:
        return msg("set crack {} at {} to {}", fix["crack"], fix["moment"], fix["width"])
    if "channel" not in fix:
        return msg("leave out stage {}", fix["stage"])
    which = fix["channel"]
    if fix.get("onward"):
        which = msg("{} from stage {} on", which, fix["stage"])
    elif "through" in fix:
        which = msg("{} at stages {} to {}", which, fix["stage"], fix["through"])
    elif "stage" in fix:
        which = msg("{} at stage {}", which, fix["stage"])
    actions = {
        "value": msg("set {} to {}", which, fix.get("value")),
        "add": msg("shift {} by {}", which, fix.get("add")),
        "multiply": msg("multiply {} by {}", which, fix.get("multiply")),
        "reset_to": msg("take {} as reset to {}", which, fix.get("reset_to")),
        "swap_with": msg("swap {} with {}", which, fix.get("swap_with")),
        "exclude": msg("leave out {}", which),
    }
    return next(words for key, words in actions.items() if key in fix)


def offer(test: str, label: str, **keys: Any) -> Remedy:
    """Keys for a test's sheet, under a label that names the test."""
    return Remedy(at(test, label), test, keys)


def leave_out(test: str, reason: str) -> Remedy:
    """The remedy that keeps a whole test out of the calibration."""
    return Remedy(msg("Leave {} out of the fit", test), test, {"exclude": reason})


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
