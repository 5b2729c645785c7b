"""A campaign's calibration, from its reduced tests."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fitting.calibration.cross_check import fits_to_compare, with_cross_check
from fitting.calibration.factors import with_factors
from fitting.calibration.gross import withheld
from fitting.calibration.method import fit_method
from fitting.calibration.variation import with_variation
from fitting.estimates import Calibration, variation_from_widths
from fitting.prediction import tested_beams
from fitting.settings import Settings
from fitting.twist import Specimen, rank_methods, specimen_of, with_prisms
from labdata.checks import Finding
from labdata.checks.campaign import check_campaign
from labdata.progress import Progress, silent
from labdata.records import Record
from model.errors import ModelError
from model.messages import msg


def _specimens(
    records: Sequence[Record], settings: Settings
) -> tuple[list[Specimen], dict[str, str]]:
    specimens, left_out = [], {}
    for record in records:
        if record.curves is None:
            continue
        if record.sheet.material:
            left_out[record.id] = msg(
                "a metal bar checks the rig, and says nothing of the concrete"
            )
        elif specimen := specimen_of(record, softening=settings.softening):
            specimens.append(specimen)
        else:
            left_out[record.id] = msg(
                "every gauge is excluded, or none moves between two loads of the service range"
            )
    return specimens, left_out


def excluded(records: Sequence[Record], settings: Settings) -> dict[str, str]:
    """The tests that the user has left out, with the reason given."""
    reasons = {r.id: settings.exclude.get(r.id) or r.sheet.exclude for r in records}
    return {test: reason for test, reason in reasons.items() if reason}


def _calibrate(records: Sequence[Record], settings: Settings, progress: Progress) -> Calibration:
    progress(msg("Fitting"), 0, 1)
    candidates, unusable = _specimens(records, settings)
    own = fit_method(records, candidates, settings, progress)
    progress(msg("Checking through the solid model"), 0, 1)
    fits = fits_to_compare(own, records, candidates, settings)
    calibration = replace(
        with_variation(with_cross_check(own, fits), fits),
        from_widths=variation_from_widths([record.widths for record in records if record.widths]),
        left_out=unusable | own.calibration.left_out,
    )
    if settings.rank and candidates:
        with suppress(np.linalg.LinAlgError, ModelError):  # the fit itself has said why
            ranking = rank_methods(with_prisms(candidates), calibration.settings, progress)
            calibration = replace(calibration, ranking=ranking)
    solid = calibration.solid and with_factors(calibration.solid, records, ["strength_factor"])
    return replace(with_factors(calibration, records), solid=solid)


def calibrate(
    records: Sequence[Record],
    settings: Settings,
    progress: Progress = silent,
    findings: Mapping[str, Sequence[Finding]] | None = None,
) -> Calibration:
    """Every estimate that the tests can give; one that they cannot give says why.

    `findings` are those of `check_campaign`, where the caller has them already.
    """
    left_out = excluded(records, settings)
    kept = [record for record in records if record.id not in left_out]
    calibration = _calibrate(kept, settings, progress)
    findings = check_campaign(records) if findings is None else findings
    gross = [r.id for r in kept if any(finding.gross for finding in findings[r.id])]
    if gross:
        sound = [record for record in kept if record.id not in gross]
        without = _calibrate(sound, replace(settings, bootstrap=0, rank=False), progress)
        calibration = withheld(calibration, without, gross)
    tested = tested_beams(record for record in kept if record.id not in calibration.left_out)
    return replace(calibration, left_out=left_out | calibration.left_out, tested=tested)
