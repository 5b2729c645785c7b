"""A campaign's calibration, from its reduced tests."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fitting.calibration.factors import with_factors
from fitting.estimates import (
    FIXED,
    REASONS,
    Calibration,
    Estimate,
    ImpliedKnag,
    no_evidence,
    variation_from_widths,
)
from fitting.settings import Settings
from fitting.twist import (
    Specimen,
    applicable,
    bootstrap,
    build,
    fit_twist,
    influence,
    rank_methods,
    specimen_of,
    with_prisms,
)
from labdata.progress import Progress, silent
from labdata.records import Record
from model.errors import ModelError
from model.messages import msg, sentences
from model.normal_cracks import respond

_NO_BOOTSTRAP = msg(
    "There is no bootstrap: it takes two specimens of each kind and each fitted group."
)


def _specimens(records: Sequence[Record]) -> tuple[list[Specimen], dict[str, str]]:
    specimens, left_out = [], {}
    for record in records:
        if record.curves is None:
            continue
        if record.sheet.material:
            left_out[record.id] = msg(
                "a metal bar checks the rig, and says nothing of the concrete"
            )
        elif specimen := specimen_of(record):
            specimens.append(specimen)
        else:
            left_out[record.id] = msg(
                "every gauge is excluded, or none moves between two loads of the service range"
            )
    return specimens, left_out


def _implied(
    calibration: Calibration, specimens: Sequence[Specimen]
) -> tuple[Estimate, list[ImpliedKnag]]:
    """The Knag of each bar and load under a fitted bearing factor, and their typical value."""
    settings, factor = calibration.settings, calibration.coefficients["bearing_factor"]
    rows, typical = [], []
    for specimen in (s for s in specimens if s.cracked):
        own = calibration.coefficients_for(specimen.sheet)
        loads = specimen.observations[0].torque
        torques = np.unique(np.quantile(loads[loads != 0], [0, 0.5, 1], method="nearest"))
        response = respond(specimen.beam, torques, settings.method, own, settings.options)
        if response.knag is None:
            continue
        for torque, knags in zip(torques.tolist(), response.bar_knag.tolist(), strict=True):
            rows += [
                ImpliedKnag(specimen.id, n, bar.diameter, torque, k)
                for n, (bar, k) in enumerate(zip(specimen.beam.bars, knags, strict=True), start=1)
                if k
            ]
        span = replace(own, bearing_factor=np.array([factor.value, factor.high, factor.low]))
        typical.append(
            respond(specimen.beam, loads.mean(), settings.method, span, settings.options).knag
        )
    if not typical:
        return no_evidence(msg(REASONS["no twist"], "Knag")), rows
    value, low, high = np.exp(np.log(np.array(typical)).mean(axis=0)).tolist()
    reason = sentences(REASONS["implied"], factor.reason)
    return replace(factor, value=value, low=low, high=high, reason=reason), rows


def _with_knag(
    calibration: Calibration, records: Sequence[Record], specimens: Sequence[Specimen]
) -> Calibration:
    """Fill in the headline Knag, whichever coefficients were fitted."""
    fixed = calibration.settings.choice("knag").value
    if "knag" in calibration.coefficients:
        return replace(calibration, knag=calibration.coefficients["knag"])
    if fixed is not None:
        return replace(
            calibration, knag=Estimate(fixed, fixed, fixed, False, REASONS["fixed"], FIXED)
        )
    if "bearing_factor" in calibration.coefficients:
        knag, rows = _implied(calibration, specimens)
        return replace(calibration, knag=knag, implied_knag=rows)
    if any(specimen.cracked for specimen in specimens):
        return replace(
            calibration, knag=no_evidence(REASONS["computed" if calibration.scatter else "failed"])
        )
    twisted = [record for record in records if record.curves]
    why = "uncracked" if twisted and not any(r.sheet.cracks for r in twisted) else "no twist"
    refused = any(r.sheet.cracks and r.id in calibration.left_out for r in twisted)
    advice = REASONS["left out" if refused else "test cracked"]
    return replace(calibration, knag=no_evidence(sentences(msg(REASONS[why], "Knag"), advice)))


def _with_twist(
    calibration: Calibration, specimens: Sequence[Specimen], progress: Progress
) -> Calibration:
    settings = calibration.settings
    fit = fit_twist(build(with_prisms(specimens), settings))
    estimates = dict(fit.estimates)
    if any(parameter.group is not None for parameter in fit.model.parameters):
        # The shared values stand beside the groups', and serve a beam of no known group.
        shared = {
            name: replace(choice, by=None) if name != "modulus_factor" else choice
            for name, choice in settings.choices.items()
        }
        pooled = fit_twist(build(fit.model.specimens, replace(settings, choices=shared)))
        estimates = pooled.estimates | estimates
    resampled = {}
    if settings.bootstrap:
        resampled = bootstrap(fit.model, fit.best, settings.bootstrap, settings.seed, progress)
    return replace(
        calibration,
        coefficients=estimates,
        from_twist=fit.from_twist,
        scatter=fit.scatter,
        covariance=fit.covariance,
        freedom=fit.model.freedom,
        profiles=fit.profiles,
        bootstrap=resampled,
        notes=calibration.notes + [_NO_BOOTSTRAP] * bool(settings.bootstrap and not resampled),
        influence=influence(fit.model, fit.best),
    )


def _batch_notes(specimens: Sequence[Specimen], settings: Settings) -> list[str]:
    choice = settings.choice("modulus_factor")
    if len({specimen.sheet.batch for specimen in specimens}) < 2 or not choice.free:
        return []
    if choice.by == "batch":
        return [
            msg(
                "Each batch has its own modulus factor. If the batches differ only as their "
                "sheets say, let them share one (--free modulus_factor)."
            )
        ]
    return [
        msg(
            "The beams come from several batches but share one modulus factor. If the batches "
            "differ by more than their sheets say, fit it by batch (--by modulus_factor=batch)."
        )
    ] * (choice.by is None)


def _overlap_notes(specimens: Sequence[Specimen]) -> list[str]:
    """Bases that share no dial are taken to share no crack, which unequal ones may well do."""
    suspect = []
    for specimen in specimens:
        rows = [
            row for row, o in enumerate(specimen.observations) if o.kind == "twist" and o.cracks
        ]
        apart = (np.abs(specimen.correlation[np.ix_(rows, rows)]) > 0.1).sum(axis=1) == 1
        if apart.any() and len({specimen.observations[row].cracks for row in rows}) > 1:
            suspect.append(specimen.id)
    return [
        msg(
            "In {}, bases that share no dial are taken to span different cracks. If one lies "
            "within another, exclude one of the two, or the variation from twist comes out too "
            "low.",
            ", ".join(suspect),
        )
    ] * bool(suspect)


def excluded(records: Sequence[Record], settings: Settings) -> dict[str, str]:
    """The tests that the user has left out, with the reason given."""
    reasons = {r.id: settings.exclude.get(r.id) or r.sheet.exclude for r in records}
    return {test: reason for test, reason in reasons.items() if reason}


def calibrate(
    records: Sequence[Record], settings: Settings, progress: Progress = silent
) -> Calibration:
    """Every estimate that the tests can give; one that they cannot give says why."""
    progress("Fitting", 0, 1)
    left_out = excluded(records, settings)
    records = [record for record in records if record.id not in left_out]
    candidates, unusable = _specimens(records)
    specimens, refused = applicable(candidates, settings)
    settings = settings.for_batches([specimen.sheet.batch for specimen in specimens])
    calibration = Calibration(
        settings,
        knag=no_evidence(REASONS["computed"]),
        from_widths=variation_from_widths([record.widths for record in records if record.widths]),
        from_twist=no_evidence(REASONS["two bases"]),
        left_out=left_out | unusable | refused,
        notes=_batch_notes(specimens, settings) + _overlap_notes(specimens),
    )
    try:
        if specimens:
            calibration = _with_twist(calibration, specimens, progress)
        if settings.rank and candidates:
            ranking = rank_methods(with_prisms(candidates), settings, progress)
            calibration = replace(calibration, ranking=ranking)
    except (np.linalg.LinAlgError, ModelError) as error:
        calibration = replace(
            calibration, notes=[*calibration.notes, msg("{} ({})", REASONS["failed"], str(error))]
        )
    return with_factors(_with_knag(calibration, records, specimens), records)
