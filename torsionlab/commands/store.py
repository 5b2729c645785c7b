"""Commands that fill and check the store. They load no numerics."""

import click

from labdata.errors import InputError
from model.messages import msg
from torsionlab.commands import output
from torsionlab.folder import CampaignFolder


def ingest(folder: str, out: str | None, as_json: bool) -> None:
    with output.progress() as progress:
        outcomes = CampaignFolder.at(folder, out, progress).ingest()
    if as_json:
        tests = [
            {"id": o.id, "status": o.status, "revision": o.revision, "warnings": o.warnings}
            for o in outcomes
        ]
        output.print_json(
            {
                "tests": tests,
                "errors": [{"id": o.id, "message": o.error} for o in outcomes if o.error],
            }
        )
    else:
        output.print_rows(
            "Ingested",
            ["Test", "Status", "Revision"],
            ([o.id, o.status, o.revision] for o in outcomes),
        )
        output.print_lines((warning for o in outcomes for warning in o.warnings), "Warning: ")
        click.echo(msg("The readings are checked for faults by `show` and `run`, not here."))
    output.fail_with(o.error for o in outcomes if o.error)


def list_tests(folder: str, out: str | None, as_json: bool) -> None:
    campaign = CampaignFolder.at(folder, out)
    store, keys = campaign.store, ("revision", "series", "simulated", "stored_utc")
    abouts = {test: store.about(place) for test, place in campaign.stored().items()}
    tests = [{"id": test} | {key: about[key] for key in keys} for test, about in abouts.items()]
    stored = {}
    for number in store.fits():
        try:
            stored[number] = store.fit(number)
        except InputError as error:  # one damaged fit does not hide the rest
            click.echo(str(error), err=True)
    fits = [
        {"fit": n, "method": fit["calibration"]["settings"]["method"], "inputs": fit["inputs"]}
        for n, fit in stored.items()
    ]
    if as_json:
        output.print_json({"tests": tests, "fits": fits})
        return
    rows = (
        [
            t["id"],
            t["revision"],
            t["series"] or None,
            "simulated" if t["simulated"] else "measured",
            t["stored_utc"],
        ]
        for t in tests
    )
    output.print_rows("Tests", ["Test", "Revision", "Series", "Data", "Stored"], rows)
    if fits:
        output.print_rows(
            "Fits",
            ["Fit", "Method", "Tests"],
            ([f["fit"], f["method"], len(f["inputs"])] for f in fits),
        )


def verify(folder: str, out: str | None, as_json: bool) -> None:
    store = CampaignFolder.at(folder, out).store
    checked, problems = store.verify()
    if not checked and not problems:
        raise InputError(
            store.root, "", msg("holds nothing to verify; run `torsionlab ingest` first")
        )
    if as_json:
        output.print_json({"ok": not problems, "checked": checked, "problems": problems})
    elif not problems:
        click.echo(
            msg(
                "All {} revisions and fits, and their original files, match their checksums.",
                checked,
            )
        )
    output.fail_with(problems)
