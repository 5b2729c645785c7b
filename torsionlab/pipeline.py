"""The steps of `run`: ingest, fit, report."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from importlib import metadata
from typing import Any

from dashboards.report import report
from dashboards.translations import Locale
from fitting.calibration import calibrate
from fitting.comparison import Analysis, ComparisonResult, analyse
from fitting.estimates import calibration_from
from fitting.settings import CampaignKeys, Settings, read_settings
from ingest import campaign as sheets
from labdata.checks.campaign import check_campaign
from labdata.errors import InputError, suggest
from labdata.files import disk
from labdata.records import Record
from labdata.sheet import read_toml, validate
from model.messages import msg
from torsionlab.blocks import keeping_blocks
from torsionlab.folder import CampaignFolder
from torsionlab.results import Summary
from torsionlab.summary import estimate_rows, summarise
from torsionlab.tables import compare

Tables = Mapping[str, Any]


class Campaign(CampaignFolder):
    """A campaign with its settings, fits and report."""

    def _tables(self) -> tuple[dict[str, Any], str]:
        path = self.folder / sheets.SETTINGS_FILE
        return read_toml(sheets.read_text(path), str(path)) if path.is_file() else {}, str(path)

    def keys(self) -> CampaignKeys:
        """The campaign file's tables, checked."""
        return validate(CampaignKeys, *self._tables())

    def settings(self, given: Tables) -> Settings:
        """The campaign file's settings, with those given here laid over them."""
        tables, file = self._tables()
        own = read_settings(tables, file)
        if given.get("fit", {}).get("method", own.method) != own.method:
            # Coefficients that belong to the file's method mean nothing to another.
            kept = tables.get("coefficients", {}).items()
            tables["coefficients"] = {k: v for k, v in kept if k not in ("knag", "angle")}
        merged = tables | {name: {**tables.get(name, {}), **table} for name, table in given.items()}
        return read_settings(merged, msg("the options given"))

    def locale(self, language: str | None = None, units: str | None = None) -> Locale:
        chosen = self.keys().report
        return Locale(language or chosen.language, units or chosen.units)

    def _fit(self, records: list[Record], errors: dict[str, str], settings: Settings) -> Analysis:
        if not records:
            why = "\n".join(errors.values())
            raise InputError(
                "" if why else self.folder,
                "",
                why or msg("no sheet names any readings yet; `torsionlab plan` works without them"),
            )
        known = {*(record.id for record in records), *errors}
        for test in settings.exclude.keys() - known - {*sheets.removed_tests(self._tables()[0])}:
            cause = msg(
                'there is no test "{}". {}', test, suggest(test, (record.id for record in records))
            )
            raise InputError(self.folder, "exclude", cause)
        findings = check_campaign(records)
        with keeping_blocks(self.out):
            calibration = calibrate(records, settings, self.progress, findings)
            analysis = analyse(records, calibration, findings)
        stored = {
            "torsionlab": metadata.version("torsionlab"),
            "inputs": {record.id: record.revision for record in records},
            "errors": errors,
            "simulated": any(record.sheet.simulated for record in records),
            "calibration": asdict(calibration),
        }
        number = self.store.add_fit(stored, estimate_rows(calibration, bool(stored["simulated"])))
        return replace(analysis, errors=errors, fit=number)

    def fit(self, given: Tables) -> Analysis:
        """Calibrate on what the store holds, and keep the fit there."""
        settings = self.settings(given)
        return self._fit(*self._current(), settings)

    def _inputs(self, stored: Mapping[str, Any]) -> list[Record]:
        store = self.store
        return [
            store.read(store.revision(test, number)) for test, number in stored["inputs"].items()
        ]

    def fit_again(self, number: int) -> Analysis:
        """Repeat a stored fit, on the revisions and with the settings and seed that it had."""
        stored = self.store.fit(number)
        before = calibration_from(stored["calibration"])
        again = self._fit(self._inputs(stored), stored["errors"], before.settings)
        then, now = before.knag.value, again.calibration.knag.value
        if then is None or now is None or math.isclose(then, now, rel_tol=2e-3):
            return again
        note = msg(
            "Fit {} gave Knag {:.3g} from the same tests. It was made by another version of "
            "torsionlab, which fitted differently.",
            number,
            then,
        )
        return replace(again, notes=[note, *again.notes])

    def analysis(self, number: int | None = None) -> Analysis:
        """A stored fit with the revisions that it was made from; the newest by default."""
        store = self.store
        stored = store.fit(number)
        with keeping_blocks(self.out):
            found = analyse(self._inputs(stored), calibration_from(stored["calibration"]))
        records, errors = self._current()
        now, then = {record.id: record.revision for record in records}, stored["inputs"]
        changed = [test for test in then | now if then.get(test) != now.get(test)]
        changed += [test for test in errors if test not in then | stored["errors"]]
        return replace(
            found, errors=stored["errors"], fit=number or store.fits()[-1], outdated=changed
        )

    def comparisons(self) -> list[ComparisonResult]:
        """The tables that the campaign file asks to have compared."""
        return [
            compare(
                sheets.path_in(self.folder, c.table),
                c.measured,
                c.predicted,
                by=c.by,
                specimen=c.specimen,
            )
            | {"title": c.title}
            for c in self.keys().compare
        ]

    def report(self, analysis: Analysis, locale: Locale) -> Summary:
        """Write report.html and summary.json, and return the summary."""
        self.progress(msg("Writing the report"), 0, 1)
        comparisons = self.comparisons()
        summary = summarise(analysis)
        summary["comparisons"] = comparisons
        disk.write_atomically(
            self.out / "summary.json", json.dumps(summary, indent=1, allow_nan=False)
        )
        disk.write_atomically(
            self.out / "report.html",
            report(self.folder.resolve().name, analysis, locale, comparisons),
        )
        return summary

    def run(self, given: Tables, locale: Locale) -> tuple[Analysis, Summary]:
        """Ingest, fit and report. A test that cannot be read is named, and left out."""
        settings, store = self.settings(given), self.store
        outcomes = self.ingest()
        records = [
            store.read(store.revision(o.id, o.revision), o.sheet) for o in outcomes if o.revision
        ]
        errors = {o.id: o.error for o in outcomes if o.error}
        analysis = self._fit(records, errors, settings)
        return analysis, self.report(analysis, locale)
