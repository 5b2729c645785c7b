"""From the lab's workbook to a campaign: what was understood, and the questions about the rig."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, dcc, html, no_update

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.pages.campaign import start
from dashboards.figures.composer import FigureKeys, draw
from dashboards.figures.curves import Source
from dashboards.figures.drawing import section
from ingest.campaign import SETTINGS_FILE, Entry
from ingest.campaign.drafting import Draft, Question, draft_campaign
from ingest.campaign.specimens import read_specimens
from labdata.checks import check_record
from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Record
from labdata.sheet import read_toml
from model.messages import at, joined, msg

#: Keeps the workbook's name and the answers, so that one of them can be corrected later.
_ANSWERS_FILE = ".workbook.json"
_PREVIEWED = 8
_FORM = State({"answer": ALL}, "id"), State("asked", "data"), State("workbook", "data")


def remembered(folder: Folder) -> tuple[str, dict[str, str]]:
    """The workbook that this page made the campaign from, if it has, and the answers given."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads(folder.inside(_ANSWERS_FILE).read_bytes())
        return str(kept["file"]), dict(kept["answers"])
    return "", {}


def _remember(folder: Folder, file: str, answers: Mapping[str, str]) -> None:
    kept = json.dumps({"file": file, "answers": answers})
    disk.write_atomically(folder.inside(_ANSWERS_FILE), kept)


def _entries(folder: Folder, draft: Draft) -> Iterator[Entry]:
    tables = read_toml(draft.text, SETTINGS_FILE)
    for row in read_specimens(tables["specimens"], draft.path, folder.inside):
        yield Entry(row.id, draft.path.with_stem("row"), row=row)


def _makes_a_beam(folder: Folder, draft: Draft) -> bool:
    return not draft.open and any(entry.sheet for entry in _entries(folder, draft))


def _draft(folder: Folder, file: str, answers: Mapping[str, str]) -> Draft:
    """If no beam can be made, a number is marked whose usual value would make one."""
    path = folder.inside(file)
    draft = draft_campaign(path, answers, folder.root)
    if draft.open or _makes_a_beam(folder, draft):
        return draft

    def marked(question: Question) -> Question:
        if question.answer and (question.unit or question.kind == "count"):
            usual = {**answers, question.key: question.example}
            if _makes_a_beam(folder, draft_campaign(path, usual, folder.root)):
                fault = next(_entries(folder, draft)).checked
                assert isinstance(fault, InputError)
                return replace(question, error=fault.cause)
        return question

    return replace(draft, questions=list(map(marked, draft.questions)))


def _is_long(question: Question) -> bool:
    return not question.advanced and any(len(label) > 24 for label in question.choices.values())


def _box(question: Question, answers: Mapping[str, str]) -> Any:
    box, given = {"answer": question.key}, answers.get(question.key, "")
    words = {
        "label": question.text,
        "description": question.hint or None,
        "error": question.error or None,
        "withAsterisk": question.default is None,
        "inputWrapperOrder": ["label", "input", "description", "error"],
    }
    if question.choices:
        chosen = widgets.choice(box, question.choices, given or question.default, **words)
        return html.Div(chosen, className="long" * _is_long(question))
    example = question.example and msg("for example, {}", question.example)
    shown = question.default or ("" if question.hint else example)
    unit = question.unit and msg(question.unit)
    return html.Div(widgets.text_box(box, given, unit, debounce=True, placeholder=shown, **words))


def _questions(draft: Draft, answers: Mapping[str, str]) -> list[Any]:
    """Those that must be answered come first, and of them the choices that decide what follows."""

    def boxes(questions: list[Question]) -> Any:
        ordered = sorted(questions, key=lambda q: _is_long(q) != (q.default is None))
        return html.Div([_box(question, answers) for question in ordered], className="questions")

    plain = [question for question in draft.questions if not question.advanced]
    advanced = [question for question in draft.questions if question.advanced]
    return [
        boxes([question for question in plain if question.default is None]),
        boxes([question for question in plain if question.default is not None]),
        widgets.folded(
            msg("Correct what was understood"),
            boxes(advanced),
            opened=any(question.key in answers for question in advanced),
        ),
    ]


def _asked(draft: Draft) -> dict[str, str | None]:
    """What decides the boxes: each question with its default."""
    return {q.key: q.default and str.__str__(q.default) for q in draft.questions}


def _records(folder: Folder, draft: Draft) -> tuple[list[Record], list[str]]:
    """The first tests as the draft would make them, and why not the others among them."""
    records, errors = list[Record](), list[str]()
    for entry in _entries(folder, draft):
        if len(records) == _PREVIEWED:
            break
        try:
            records.append(folder.record(entry))
        except InputError as error:
            in_no_cell = SETTINGS_FILE in str(error)
            if in_no_cell and isinstance(entry.checked, InputError):
                errors.append(msg("Check your answers: {}", entry.checked.cause))
            else:
                errors.append(folder.brief(error))
    return records, list(dict.fromkeys(errors))


def _shared_fault(records: list[Record]) -> Any:
    """A gross fault that most of the beams have lies in the rig, and so in an answer."""
    found = [next((f for f in check_record(r) if f.gross), None) for r in records if r.curves]
    faults = [fault for fault in found if fault]
    if 2 * len(faults) <= len(found):
        return None
    said = msg("Check your answers: {}", at(faults[0].heading, faults[0].problem))
    return widgets.notice(said, "warning")


def _preview(folder: Folder, draft: Draft) -> Any:
    """What the answers make of the first beams, so that a wrong one is seen."""
    if draft.open:
        return None
    (records, errors), locale = _records(folder, draft), folder.locale
    drawn = next((r for r in records if r.sheet.cracks), records[0] if records else None)
    figures = [section(drawn.sheet, locale, drawn.id)] if drawn else []
    if sources := [Source(record) for record in records if record.curves]:
        figures.append(draw(FigureKeys(), sources, locale))
    plots = [widgets.plot(figure, 280) for figure in figures if figure]
    return widgets.card(
        msg("The first beams, with these answers"),
        *map(widgets.notice, errors[:3]),
        _shared_fault(records),
        html.Div(plots, className="beside"),
    )


def _understood(folder: Folder, draft: Draft) -> list[Any]:
    beams = [(name, source or msg("no readings")) for name, source in draft.beams]
    return [
        html.Ul([html.Li(folder.brief(line)) for line in draft.understood]),
        widgets.plain_table([msg("Column"), msg("Taken for")], draft.columns),
        widgets.folded(
            msg("Beams: {}", len(beams)), widgets.plain_table([msg("Beam"), msg("Readings")], beams)
        ),
    ]


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder = app.folder
    if not (file := query.get("file")):
        return [html.Div(start.workbook_card(folder), className="narrow-page")]
    answers = remembered(folder)[1]
    draft = _draft(folder, file, answers)
    again = "specimens" in folder.settings()
    replaces = msg(
        "This describes the table's tests anew. What you changed on a test's own page stays."
    )
    asking = widgets.card(
        msg("What the workbook does not say"),
        html.Div(_questions(draft, answers), id="questions"),
        widgets.notice(replaces, "warning") if again else None,
        html.Div(id="workbook-problem", className="notice error", role="alert"),
        html.Div(
            [
                widgets.button(msg("Save") if again else msg("Make the campaign"), "make", True),
                widgets.link_button(msg("Another workbook"), "/workbook"),
            ],
            className="actions last",
        ),
    )
    found = widgets.card(
        msg("What was understood"), html.Div(_understood(folder, draft), id="understood")
    )
    return [
        widgets.heading(file, about=msg("Check what was found, and describe the rig once.")),
        html.Div([found, asking, html.Div(_preview(folder, draft), id="preview")], id="drafting"),
        dcc.Store(id="asked", data=_asked(draft)),
        dcc.Store(id="workbook", data=file),
    ]


def _answers(values: list[Any], ids: list[Any], asked: Mapping[str, Any]) -> dict[str, str]:
    """What the user gave. A default is no answer, since other answers may change it."""
    given = {box["answer"]: value for box, value in zip(ids, values, strict=True)}
    return {key: value for key, value in given.items() if value and value != asked.get(key)}


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output({"answer": ALL}, "error"),
        Output("questions", "children"),
        Output("asked", "data"),
        Output("understood", "children"),
        Output("preview", "children"),
        Input({"answer": ALL}, "value"),
        *_FORM,
        prevent_initial_call=True,
    )
    def answered(values: list[Any], ids: list[Any], asked: dict[str, Any], file: str) -> Any:
        draft = _draft(folder, file, answers := _answers(values, ids, asked))
        with folder.lock:  # they outlast a reload, and a workbook that is mended and dropped again
            if "specimens" not in folder.settings():
                _remember(folder, "", answers)
        errors = {question.key: question.error for question in draft.questions}
        same = _asked(draft) == asked  # then the boxes stay, and so does the cursor
        return (
            [errors.get(box["answer"]) or None for box in ids],
            *((no_update, no_update) if same else (_questions(draft, answers), _asked(draft))),
            _understood(folder, draft),
            _preview(folder, draft),
        )

    @app.callback(
        Output("workbook-problem", "children"),
        Input("make", "n_clicks"),
        State({"answer": ALL}, "value"),
        *_FORM,
        running=[(Output("make", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def made(clicks: int | None, values: list[Any], ids: list[Any], asked: Any, file: str) -> Any:
        if not clicks:
            return no_update
        draft = _draft(folder, file, answers := _answers(values, ids, asked))
        if draft.open:
            lines = (at(q.text, q.error or msg("needs an answer")) for q in draft.open)
            return joined("\n", lines)
        records, errors = _records(folder, draft)
        if not records:
            return errors[0]
        with folder.lock:
            folder.inside(SETTINGS_FILE)
            draft.write()
            _remember(folder, file, answers)
        widgets.go("/")
        return None
