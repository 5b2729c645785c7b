"""A whole campaign as one zip, for a supervisor or a data repository."""

import json
import os
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any, TypedDict

from ingest.campaign import campaign_files
from ingest.campaign.listing import Guard, unguarded
from labdata.errors import InputError
from labdata.store.package import gathered, write_package
from model.messages import msg, sentences
from torsionlab.files import PathLike
from torsionlab.pipeline import Campaign

_RESULTS = "results"
_BOOKKEEPING = ("sheet", "sheet_file", "files_json", "warnings_json", "fingerprint")


class Packed(TypedDict):
    """What `pack` wrote. `warnings` names the tests that failed and the files that are lacking."""

    path: str
    files: int
    bytes: int
    fit: int
    warnings: list[str]


def _reported_fit(campaign: Campaign) -> int | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        summary = json.loads((campaign.out / "summary.json").read_bytes())
        if (campaign.out / "report.html").is_file() and not summary["outdated"]:
            return int(summary["fit"])
    return None


def _bring_up_to_date(campaign: Campaign) -> dict[str, Any]:
    """The newest fit, made now if there is none of today's tests, and with its report written."""
    store = campaign.store
    for problem in store.verify()[1]:
        raise InputError(store.root, "", msg("the store is damaged: {}", problem))
    now = {o.id: o.revision for o in campaign.ingest() if o.revision}
    if not store.fits() or store.fit()["inputs"] != now:
        campaign.run({}, campaign.locale())
    elif _reported_fit(campaign) != store.fits()[-1]:
        campaign.report(campaign.analysis(), campaign.locale())
    return store.fit()


def _results(out: Path, guard: Guard) -> dict[str, Path]:
    paths = [out / "report.html", out / "summary.json"]
    paths += [path for name in ("store", "export") for path in sorted((out / name).rglob("*"))]
    found = {}
    for path in filter(Path.is_file, paths):
        if not any(part.startswith(".") for part in path.relative_to(out).parts):
            guard(path)
            found[f"{_RESULTS}/{path.relative_to(out).as_posix()}"] = path
    return found


def pack_campaign(campaign: Campaign, to: Path | None = None, guard: Guard = unguarded) -> Packed:
    """As `pack`. The guard is called with each file, and refuses it by raising an InputError."""
    title = campaign.folder.resolve().name
    target = to or campaign.out / f"{title}.zip"
    if target.is_dir():
        target /= f"{title}.zip"
    elif target.suffix.lower() != ".zip":
        target = target.with_name(f"{target.name}.zip")
    files, lacking = campaign_files(campaign.folder, guard)
    if target.exists() and any(target.samefile(path) for path in files.values()):
        raise InputError(target, "", msg("is one of the campaign's own files; choose another name"))
    fit, store = _bring_up_to_date(campaign), campaign.store
    number = store.fits()[-1]
    files |= _results(campaign.out, guard)
    folders = [store.revision(test, revision) for test, revision in fit["inputs"].items()]
    made = {name: gathered(folders, f"{name}.parquet") for name in ("curves", "slips", "widths")}
    made["tests"] = gathered(folders, "test.parquet", _BOOKKEEPING)
    made["estimates"] = gathered([store.fit_folder(number)], "estimates.parquet")
    tables = {f"{_RESULTS}/tables/{name}.csv": table for name, table in made.items() if table}
    description = sentences(
        "SIMULATED DATA, in whole or in part." * fit["simulated"],
        f"{len(folders)} tests, evaluated by torsionlab {metadata.version('torsionlab')}. Open "
        f"{_RESULTS}/report.html. In the unpacked folder, `torsionlab verify .` checks the store, "
        f"and `torsionlab fit . --again {number}` repeats the fit.",
    )
    about = {"title": title, "description": description, "simulated": fit["simulated"]}
    campaign.progress(msg("Packing"), 0, 1)
    write_package(target, about, files, tables, f"{_RESULTS}/store")
    return {
        "path": str(target),
        "files": len(files) + len(tables) + 1,
        "bytes": target.stat().st_size,
        "fit": number,
        "warnings": list(dict.fromkeys([*lacking, *fit["errors"].values()])),
    }


def pack(folder: PathLike, to: PathLike | None = None, out: PathLike | None = None) -> Packed:
    """Write one zip of a campaign's sheets, files, store and report; by default into `out`.

    A campaign that has not been run, or has changed since, is run first.
    """
    campaign = Campaign.at(os.fspath(folder), os.fspath(out) if out else None)
    return pack_campaign(campaign, Path(to) if to else None)
