"""What a workbook does not say, as questions with checked answers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ingest.campaign.specimens.rows import OPEN
from labdata.units import UnitError, read_number, read_quantity
from model.messages import msg

YES_NO = {"no": msg("No"), "yes": msg("Yes")}
_FAR = msg('"{}" is far from a usual value, such as {} {}; check its unit')


@dataclass(frozen=True)
class Question:
    """One thing to ask. Without a `default`, the campaign cannot run until it is answered."""

    key: str
    text: str
    #: A kind of quantity, "count", "text", or "unit of" and a kind. Choices have none.
    kind: str = ""
    #: The unit that a bare number is taken in, to be shown beside the box.
    unit: str = ""
    example: str = ""
    #: Each answer that may be given, with its label.
    choices: Mapping[str, str] = field(default_factory=dict)
    #: What no answer means. If it is empty, the hint says.
    default: str | None = None
    hint: str = ""
    #: Whether it only offers to overrule what was understood.
    advanced: bool = False
    #: An answer this many times above or below the example, in `unit`, is a slip of the unit.
    reach: float = 100
    answer: str = ""
    error: str = ""

    @property
    def is_open(self) -> bool:
        """Whether it still needs a good answer."""
        return bool(self.error) or (not self.answer and self.default is None)


def _checked(question: Question, answer: str) -> str:
    if question.choices:
        if answer not in question.choices:
            raise UnitError(msg('"{}" is none of these: {}', answer, ", ".join(question.choices)))
    elif question.kind == "count":
        if not re.fullmatch(r"[0-9]{1,3}", answer):
            raise UnitError(msg('"{}" is not a whole number', answer))
    elif question.kind.startswith("unit of "):
        read_quantity(f"1 {answer}", question.kind.removeprefix("unit of "))
    elif question.kind != "text":
        if question.unit and re.fullmatch(r"[-+\d.,' ]+([eE][-+]?\d+)?", answer):
            answer = f"{read_number(answer):.15g} {question.unit}"
        if (value := read_quantity(answer, question.kind)) <= 0:
            raise UnitError(msg('"{}" must be greater than zero', answer))
        if question.unit and question.example:
            usual = read_quantity(f"{question.example} {question.unit}", question.kind)
            if not usual / question.reach <= value <= usual * question.reach:
                raise UnitError(msg(_FAR, answer, question.example, msg(question.unit)))
    return answer


class Interview:
    """The questions asked so far, in their order. Asking one again gives the same answer."""

    def __init__(self, answers: Mapping[str, object]) -> None:
        self._answers = answers
        self.questions: dict[str, Question] = {}

    def ask(self, question: Question) -> str:
        """The answer, or else the default, or else the mark of an open question."""
        if question.key not in self.questions:
            given = self._answers.get(question.key)
            answer, error = "" if given is None else str(given).strip(), ""
            try:
                answer = answer and _checked(question, answer)
            except UnitError as fault:
                error = str(fault)
            self.questions[question.key] = replace(question, answer=answer, error=error)
        asked = self.questions[question.key]
        return OPEN if asked.is_open else asked.answer or asked.default or ""

    def refuse(self, key: str, cause: str) -> None:
        """Mark an answer as wrong."""
        self.questions[key] = replace(self.questions[key], error=cause)
