"""The command that writes a first sheet, or drafts a campaign from a workbook."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from ingest.campaign import SETTINGS_FILE, campaign_tables, list_tests, read_text, write_new_sheet
from ingest.campaign.drafting import Draft, Question, draft_campaign, is_unedited_draft
from ingest.tables import Hints
from labdata.errors import InputError, suggest
from model.messages import msg
from torsionlab.commands import output


def _prompt(question: Question) -> str:
    """A question as one line, with its unit, an example or its choices."""
    how = question.example and msg("for example {} {}", question.example, question.unit).strip()
    choices = (
        key if key == label else f"{key} ({label})" for key, label in question.choices.items()
    )
    return f"{question.text} [{how or ', '.join(choices) or question.hint}]"


def _interviewed(source: Path, answers: dict[str, str], folder: Path, hints: Hints) -> Draft:
    """Ask at the terminal until nothing is open that the user can answer."""
    draft, asked = draft_campaign(source, answers, folder, hints), set[str]()
    output.print_lines([*draft.understood, msg("Press Enter to pass over a question.")])
    while waiting := [q for q in draft.open if q.error or q.key not in asked]:
        question = waiting[0]
        output.print_lines([question.error] * bool(question.error))
        answers[question.key] = click.prompt(_prompt(question), default="", show_default=False)
        asked.add(question.key)
        draft = draft_campaign(source, answers, folder, hints)
    return draft


def _show(draft: Draft) -> None:
    output.print_rows(msg("The table of specimens"), ["Column", "Taken for"], draft.columns)
    output.print_lines(["", *draft.understood])
    taken = [
        (q.key, q.text, q.choices.get(q.default or "") or q.default or q.hint)
        for q in draft.questions
        if not (q.answer or q.is_open or q.advanced)
    ]
    if taken:
        title = msg("Taken, unless you give --answer KEY=VALUE")
        output.print_rows(title, ["Key", "Question", "Taken"], taken)
    if not draft.open:
        output.print_lines(
            [msg("\nWrote {}. Next: torsionlab run {}", draft.path, draft.path.parent)]
        )
        return
    rows = [(question.key, _prompt(question)) for question in draft.open]
    output.print_rows(msg("The workbook does not say"), ["Key", "Question"], rows)
    advice = msg(
        '\nWrote {}. Replace each "?" in it, or repeat this command with --answer KEY=VALUE.',
        draft.path,
    )
    output.print_lines([advice])


def _campaign(
    folder: Path, source: Path, given: Sequence[str], as_json: bool, hints: Hints
) -> None:
    answers = {key.strip(): value for key, _, value in (each.partition("=") for each in given)}
    draft = draft_campaign(source, answers, folder, hints)
    if "specimens" in campaign_tables(folder) and not is_unedited_draft(read_text(draft.path)):
        cause = msg("has a [specimens] table already, which is not overwritten; delete it first")
        raise InputError(draft.path, "", cause)
    if draft.open and sys.stdin.isatty() and sys.stdout.isatty() and not as_json:
        draft = _interviewed(source, answers, folder, hints)
    keys = [question.key for question in draft.questions]
    for key in (key for key in answers if key not in keys):
        raise InputError(
            "", "--answer", msg('nothing is asked as "{}". {}', key, suggest(key, keys))
        )
    for question in (question for question in draft.questions if question.error):
        raise InputError("", f"--answer {question.key}", question.error)
    draft.write()
    errors = [] if draft.open else [str(e.error) for e in list_tests(folder) if e.error]
    if as_json:
        questions = [
            {key: getattr(q, key) for key in ("key", "text", "unit", "default", "answer")}
            | {"choices": list(q.choices), "open": q.is_open}
            for q in draft.questions
        ]
        output.print_json(
            {
                "campaign": str(draft.path),
                "tests": [{"id": name, "readings": place or None} for name, place in draft.beams],
                "columns": [{"name": name, "taken_for": role} for name, role in draft.columns],
                "understood": draft.understood,
                "questions": questions,
                "warnings": errors,
            }
        )
    else:
        _show(draft)
        output.print_lines(errors, "Warning: ")


def _sheet(target: Path, source: Path | None, as_json: bool, hints: dict[str, Any]) -> None:
    if target.exists():
        cause = msg("exists already, and is not overwritten; choose another name")
        raise InputError(target, "", cause)
    channels = write_new_sheet(target, source, hints)
    if as_json:
        listed = [{"name": name, "unit": unit} for name, unit in channels]
        output.print_json({"sheet": str(target), "channels": listed})
        return
    if channels:
        output.print_rows(msg("Channels of {}", source), ["Channel", "Unit"], channels)
    click.echo(msg("Wrote {}. Its values are examples: replace them with your beam's.", target))


def _is_campaign(target: Path, source: Path | None, hints: Hints) -> bool:
    """Whether a bare name is a folder's: the file lists specimens, and it is none of them."""
    if source and target.suffix.lower() != ".toml":
        with suppress(InputError):
            draft = draft_campaign(source, hints=hints)
            return target.is_dir() or target.name not in dict(draft.beams)
    return False


def new(
    path: str | None, source: str | None, answers: Sequence[str], as_json: bool, **hints: Any
) -> None:
    file = Path(source) if source else None
    target = Path(path) if path else (file.parent if file else Path()) / SETTINGS_FILE
    named = target.name.lower() == SETTINGS_FILE
    if named and file is None:
        raise click.UsageError(msg("Name the new SHEET, or a workbook of specimens with --from."))
    if file and (named or answers or _is_campaign(target, file, Hints(**hints))):
        _campaign(target.parent if named else target, file, answers, as_json, Hints(**hints))
    else:
        sheet = target if target.suffix.lower() == ".toml" else Path(f"{target}.toml")
        _sheet(sheet, file, as_json, hints)
