"""A campaign's folder and its store."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ingest import campaign as sheets
from labdata.errors import InputError
from labdata.progress import Progress, silent
from labdata.records import Record
from labdata.store import Store
from model.messages import at, msg


@dataclass(frozen=True)
class CampaignFolder:
    """A folder of sheets, and the folder that its results go to."""

    folder: Path
    out: Path
    progress: Progress = silent

    @classmethod
    def at(
        cls, folder: str | Path, out: str | Path | None = None, progress: Progress = silent
    ) -> Self:
        sheets.sheet_paths(Path(folder))  # a mistyped folder is refused before anything is made
        return cls(Path(folder), Path(out) if out else Path(folder) / "results", progress)

    @property
    def store(self) -> Store:
        return Store(self.out / "store")

    def ingest(self) -> list[sheets.Outcome]:
        return sheets.ingest_campaign(self.folder, self.store, self.progress)

    def stored(self) -> dict[str, Path]:
        """The folder of each stored test's newest revision, by its id."""
        store = self.store
        found = {store.about(folder)["test_id"]: folder for folder in store.latest()}
        if not found:
            raise InputError(
                store.root, "", msg("holds no test yet; run `torsionlab ingest` first")
            )
        return dict(sorted(found.items(), key=lambda pair: sheets.natural(pair[0])))

    def _current(self) -> tuple[list[Record], dict[str, str]]:
        """The stored tests whose sheets and files are unchanged, and why not the others."""
        store, stored = self.store, self.stored()
        entries = sheets.list_tests(self.folder, removed=True)
        if not entries:  # the store was moved without its campaign
            return [store.read(folder) for folder in stored.values()], {}
        records, errors, known = [], {}, sheets.Checksums()
        for entry in (entry for entry in entries if not entry.removed):
            try:
                if entry.sheet is None:
                    errors[entry.id] = str(entry.error)
                elif sheets.is_stored(entry.sheet, store, known):
                    records.append(store.read(stored[entry.id], entry.sheet))
                elif not sheets.is_planned(entry.sheet):
                    cause = msg(
                        "is new, has changed, or is damaged in the store; run `torsionlab ingest`"
                    )
                    errors[entry.id] = at(entry.id if entry.row else entry.file, cause)
            except InputError as error:
                errors[entry.id] = str(entry.explain(error))
        return records, errors
