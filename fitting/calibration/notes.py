"""What a fit had to assume about its specimens."""

from collections.abc import Sequence

import numpy as np

from fitting.settings import Settings, assumed_modulus
from fitting.twist import Specimen
from model.messages import msg


def _batch_notes(specimens: Sequence[Specimen], settings: Settings) -> list[str]:
    choice = settings.choice("modulus_factor")
    if len({specimen.sheet.batch for specimen in specimens}) < 2 or not choice.free:
        return []
    if choice.by in ("batch", "concrete"):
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
    ] * (choice.by in (None, "source"))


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


def _modulus_notes(specimens: Sequence[Specimen]) -> list[str]:
    assumed = [specimen.id for specimen in specimens if assumed_modulus(specimen.sheet)]
    note = msg(
        "The modulus of {} is assumed from the strength, not measured. The modulus factor of "
        "these beams corrects that assumption, and says nothing about the theory.",
        ", ".join(assumed),
    )
    return [note] * bool(assumed)


def _softening_notes(specimens: Sequence[Specimen]) -> list[str]:
    bent = [specimen.id for specimen in specimens if specimen.softening]
    note = msg(
        "The curves of {} bend gradually, so their slope at the start of loading is fitted.",
        ", ".join(bent),
    )
    return [note] * bool(bent)


def fit_notes(specimens: Sequence[Specimen], settings: Settings) -> list[str]:
    """On batches, assumed moduli, curves that bend, and bases that may overlap."""
    others = _modulus_notes(specimens) + _softening_notes(specimens) + _overlap_notes(specimens)
    return _batch_notes(specimens, settings) + others
