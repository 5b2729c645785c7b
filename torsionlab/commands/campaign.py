"""Commands that calibrate a campaign, or show its results."""

from pathlib import Path
from typing import Any

import click

from dashboards.export import export as write
from dashboards.figures.composer import saved_figures
from dashboards.report import conventions, findings, outdated, warnings
from dashboards.tables.campaign import campaign_tables
from dashboards.tables.record import record_data, record_tables
from dashboards.translations import Locale
from fitting.comparison import Analysis
from ingest.campaign import SETTINGS_FILE
from labdata.errors import InputError, suggest
from model.messages import msg
from torsionlab.arguments import quantity
from torsionlab.cli import options
from torsionlab.cli.campaign import FORMATS
from torsionlab.commands import output
from torsionlab.example import write_example
from torsionlab.pipeline import Campaign
from torsionlab.results import Summary
from torsionlab.summary import plain, summarise


def _conclude(
    analysis: Analysis, summary: Summary, locale: Locale, as_json: bool, written: Campaign | None
) -> None:
    if as_json:
        output.print_json(summary)
    else:
        tables = campaign_tables(analysis, locale)
        few = len(analysis.twist) <= 3
        keys = ["cov-service", "theories", "methods", "cross-check", "estimates"]
        for key in ["stiffness"] * few + keys:
            if key in tables:
                output.print_table(
                    tables[key].narrowed({"cov-service": 5, "theories": 6}.get(key, 7))
                )
        output.print_lines(["", locale.translate("Findings")])
        output.print_lines(map(str, findings(analysis, locale)), "- ")
        chosen = conventions(analysis, locale)
        notes = (note for note in map(locale.translate, analysis.notes) if note not in chosen)
        output.print_lines(notes, locale.translate("Note") + ": ")
        output.print_lines(
            [" ".join(chosen)] * bool(chosen), locale.translate("Conventions") + ": "
        )
        output.print_lines(
            map(locale.translate, warnings(analysis)), ("\n" + locale.translate("Warning") + ": ")
        )
        click.echo(
            ("\n" + locale.translate("Report") + f": {written.out / 'report.html'}")
            if written
            else msg("\nStored as fit {}.", analysis.fit)
        )
    output.fail_with(map(locale.translate, analysis.errors.values()))


def _run(
    folder: str,
    out: str | None,
    as_json: bool,
    units: str | None,
    language: str | None,
    tables: dict[str, Any],
) -> None:
    with output.progress() as progress:
        campaign = Campaign.at(folder, out, progress)
        locale = campaign.locale(language, units)
        analysis, summary = campaign.run(tables, locale)
    _conclude(analysis, summary, locale, as_json, campaign)


def demo(folder: str, **flags: Any) -> None:
    write_example(Path(folder))
    _run(folder, tables={}, **flags)


def run(
    folder: str,
    out: str | None,
    as_json: bool,
    units: str | None,
    language: str | None,
    **flags: Any,
) -> None:
    _run(folder, out, as_json, units, language, options.settings_tables(flags))


def fit(
    folder: str,
    out: str | None,
    as_json: bool,
    again: int | None,
    units: str | None,
    language: str | None,
    **flags: Any,
) -> None:
    tables = options.settings_tables(flags)
    if again is not None and any(tables.values()):
        raise click.UsageError(
            msg("--again repeats a fit with its own settings, so it takes no others")
        )
    with output.progress() as progress:
        campaign = Campaign.at(folder, out, progress)
        analysis = campaign.fit(tables) if again is None else campaign.fit_again(again)
    _conclude(analysis, summarise(analysis), campaign.locale(language, units), as_json, None)


def report(
    folder: str,
    out: str | None,
    as_json: bool,
    fit_number: int | None,
    units: str | None,
    language: str | None,
) -> None:
    campaign = Campaign.at(folder, out)
    locale, analysis = campaign.locale(language, units), campaign.analysis(fit_number)
    _conclude(analysis, campaign.report(analysis, locale), locale, as_json, campaign)


def export(
    folder: str,
    out: str | None,
    as_json: bool,
    formats: tuple[str, ...],
    to: str | None,
    width: str,
    fit_number: int | None,
    units: str | None,
    language: str | None,
) -> None:
    if not 60 <= (column := quantity(width, "length", "--width")) <= 300:
        raise click.BadParameter(msg("must be from 60 to 300 mm"), param_hint="--width")
    campaign = Campaign.at(folder, out)
    target = Path(to) if to else campaign.out / "export"
    with output.progress() as progress:
        analysis, locale = campaign.analysis(fit_number), campaign.locale(language, units)
        file = str(campaign.folder / SETTINGS_FILE)
        saved, errors = saved_figures(campaign.keys().figure, file, analysis, locale)
        compared, kinds = campaign.comparisons(), formats or FORMATS
        files = write(
            analysis, compared, locale, target, kinds, column, progress, saved, campaign.store
        )
    for figure in (figure for figure in saved if figure.caption):
        click.echo(f"{figure.key}: {figure.caption}", err=True)
    for caution in outdated(locale, analysis):
        click.echo(str(caution), err=True)
    if as_json:
        output.print_json({"files": list(map(str, files))})
    else:
        suffixes = [file.suffix[1:] for file in files]
        output.print_rows(
            msg("Written to {}", target),
            ["Format", "Files"],
            ([k, suffixes.count(k)] for k in dict.fromkeys(suffixes)),
        )
    output.fail_with(map(locale.translate, errors))


def show(
    folder: str,
    test: str | None,
    out: str | None,
    as_json: bool,
    revision: int | None,
    units: str | None,
) -> None:
    campaign = Campaign.at(folder, out)
    store, stored = campaign.store, campaign.stored()
    if test is not None and test not in stored:
        raise InputError(store.root, "", msg('holds no test "{}". {}', test, suggest(test, stored)))
    places = [
        stored[t] if revision is None else store.revision(t, revision)
        for t in ([test] if test else stored)
    ]
    records = [store.read(place) for place in places]
    shown = [plain(record_data(record, store)) for record in records]
    if as_json:
        output.print_json(shown[0] if test else {"tests": shown})
        return
    for record, data in zip(records, shown, strict=True):
        for table in record_tables(record, campaign.locale("en", units)):
            output.print_table(table)
        output.print_lines(
            msg("Original of {}: {}", file["name"], file["original"]) for file in data["files"]
        )
        output.print_lines(data["warnings"], "Warning: ")
