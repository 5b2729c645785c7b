"""Which method to believe: each one's error on beams that it was not fitted to."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fitting.estimates import MethodScore
from fitting.mixed_model import best_fit
from fitting.settings import CRACK_COEFFICIENTS, Choice, Settings
from fitting.twist.evidence import Observation, Specimen
from fitting.twist.model import STARTS, TwistModel, build
from fitting.twist.resampling import held_out_means
from labdata.progress import Progress
from model.errors import ModelError
from model.messages import at, msg
from model.normal_cracks import METHODS, Response, respond
from model.types import Floats


def applicable(
    specimens: Sequence[Specimen], settings: Settings
) -> tuple[list[Specimen], dict[str, str]]:
    """What the method can describe, and why not each other specimen or slip gauge."""
    kept, refused = [], {}
    for specimen in specimens:
        torque = max((o.torque.max(initial=0) for o in specimen.observations), default=0.0)
        heights = [cracks for seen in specimen.observations for cracks, _ in seen.heights]
        try:
            responses = {
                cracks: respond(
                    replace(specimen.beam, cracks=cracks),
                    torque,
                    settings.method,
                    options=settings.options,
                )
                for cracks in dict.fromkeys(heights or [specimen.beam.cracks])
            }
        except ModelError as error:
            refused[specimen.id] = str(error)
            continue
        rows = []
        for row, seen in enumerate(specimen.observations):
            middle = seen.heights[len(seen.heights) // 2][0] if seen.heights else None
            if seen.kind == "slip" and (why := _blind(responses[middle], seen)):
                refused[f"{specimen.id} ({seen.name})"] = why
            else:
                rows.append(row)
        kept += [specimen.keeping(rows)] if rows else []
    return kept, refused


def _blind(response: Response, gauge: Observation) -> str | None:
    """Why a slip gauge can say nothing. It is judged by theory, so that its reading has no say."""
    try:
        if response.movement(*gauge.at)[gauge.direction] > max(gauge.division, 1e-12):
            return None
    except ModelError as error:
        return str(error)
    return msg(
        "theory moves it by less than one division; check its place and direction, or read finer"
    )


def _errors(model: TwistModel, means: Floats) -> Floats:
    """The logarithm of measured over predicted twist, for each cracked beam."""
    rows = [r for r, specimen in enumerate(model.specimens) if specimen.count("twist")]
    measured, predicted = (
        (values * model.twists).sum(axis=1)[rows] for values in (model.mixed.observed, means)
    )
    return np.log(measured / predicted)


def _score(specimens: Sequence[Specimen], settings: Settings) -> MethodScore:
    kept, refused = applicable(specimens, settings)
    beams = sum(bool(specimen.count("twist")) for specimen in kept)
    score = MethodScore(settings.method, beams, next((at(*pair) for pair in refused.items()), ""))
    if not beams:
        return score
    published = build(kept, replace(settings, choices=dict.fromkeys(STARTS, Choice())))
    before = _errors(published, published.mixed.moments(published.start[None])[0][0])
    score, model = replace(score, before=float(np.sqrt(np.mean(before**2)))), build(kept, settings)
    if beams < 2 or model.freedom < 1:
        return score
    squares = _errors(model, held_out_means(model, best_fit(model.mixed, model.start)[0])) ** 2
    after = float(np.sqrt(squares.mean()))
    error = float(squares.std(ddof=1) / np.sqrt(beams) / (2 * after + 1e-300))
    return replace(score, after=after, after_error=error)


def rank_methods(
    specimens: Sequence[Specimen], settings: Settings, progress: Progress
) -> list[MethodScore]:
    """Every method's root-mean-square error in twist, as published and leaving one beam out.

    A method that suits only some of the beams is scored on those, and takes no rank.
    """
    rows = []
    for done, method in enumerate(METHODS):
        progress(msg("Ranking methods"), done, len(METHODS))
        choices = {
            name: choice
            for name, choice in settings.choices.items()
            if name not in CRACK_COEFFICIENTS or method == settings.method
        }
        rows.append(_score(specimens, replace(settings, method=method, choices=choices)))
    most = max(row.beams for row in rows)
    rows.sort(key=lambda row: (-row.beams, row.after is None, row.after or row.before or 0))
    return [
        replace(row, rank=rank) if row.beams == most and row.after is not None else row
        for rank, row in enumerate(rows if most else [], start=1)
    ]
