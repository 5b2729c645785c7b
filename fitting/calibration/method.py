"""The twist and slip of a campaign, fitted through one method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fitting.calibration.knag import with_knag
from fitting.calibration.notes import fit_notes
from fitting.estimates import REASONS, Calibration, no_evidence, unreliable
from fitting.settings import Settings, assumed_modulus
from fitting.twist import (
    Specimen,
    TwistFit,
    applicable,
    bootstrap,
    build,
    decisive,
    fit_twist,
    influence,
    with_prisms,
)
from labdata.progress import Progress, silent
from labdata.records import Record
from model.errors import ModelError
from model.messages import msg

_NO_BOOTSTRAP = msg(
    "There is no bootstrap: it takes two specimens of each kind and each fitted group."
)


@dataclass(frozen=True)
class MethodFit:
    """A calibration, the specimens that its method could describe, and the fit behind it."""

    calibration: Calibration
    specimens: list[Specimen]
    twist: TwistFit | None


def empty_calibration(settings: Settings) -> Calibration:
    """A calibration that has no evidence yet."""
    return Calibration(
        settings,
        knag=no_evidence(REASONS["computed"]),
        from_widths=no_evidence(REASONS["no widths"]),
        from_twist=no_evidence(REASONS["two bases"]),
    )


def _with_twist(calibration: Calibration, fit: TwistFit, progress: Progress) -> Calibration:
    settings, specimens = calibration.settings, fit.model.specimens
    estimates, from_twist = dict(fit.estimates), fit.from_twist
    if any(parameter.group is not None for parameter in fit.model.parameters):
        # The shared values stand beside the groups', and serve a beam of no known group.
        shared = {
            name: replace(choice, by=None) if name != "modulus_factor" else choice
            for name, choice in settings.choices.items()
        }
        if shared != settings.choices:
            pooled = fit_twist(build(specimens, replace(settings, choices=shared)))
            estimates = pooled.estimates | estimates
    if not settings.choice("modulus_factor").free and any(
        assumed_modulus(specimen.sheet) for specimen in specimens
    ):
        estimates = {key: unreliable(e, REASONS["assumed"]) for key, e in estimates.items()}
        from_twist = unreliable(from_twist, REASONS["assumed"])
    resampled, without = {}, influence(fit.model, fit.best)
    if settings.bootstrap:
        resampled = bootstrap(fit.model, fit.best, settings.bootstrap, settings.seed, progress)
    return replace(
        calibration,
        coefficients=estimates,
        from_twist=from_twist,
        scatter=fit.scatter,
        covariance=fit.covariance,
        freedom=fit.model.freedom,
        profiles=fit.profiles,
        bootstrap=resampled,
        notes=calibration.notes + [_NO_BOOTSTRAP] * bool(settings.bootstrap and not resampled),
        influence=without,
        decisive=decisive(fit, without),
    )


def fit_method(
    records: Sequence[Record],
    candidates: Sequence[Specimen],
    settings: Settings,
    progress: Progress = silent,
) -> MethodFit:
    """Fit those of the records' specimens that the method can describe."""
    specimens, refused = applicable(candidates, settings)
    settings = settings.for_concretes([specimen.sheet for specimen in specimens])
    notes, fit = fit_notes(specimens, settings), None
    calibration = replace(empty_calibration(settings), left_out=refused, notes=notes)
    try:
        if specimens:
            fit = fit_twist(build(with_prisms(specimens), settings))
            calibration = _with_twist(calibration, fit, progress)
    except (np.linalg.LinAlgError, ModelError) as error:
        failure = msg("{} ({})", REASONS["failed"], str(error))
        calibration, fit = replace(calibration, notes=[*notes, failure]), None
    return MethodFit(with_knag(calibration, records, specimens), specimens, fit)
