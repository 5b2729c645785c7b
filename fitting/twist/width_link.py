"""How a crack's compliance goes with its width: the power p in compliance ~ width^p."""

import numpy as np

from fitting.estimates import LinkPoint, WidthLink, power_estimate
from fitting.mixed_model import covariance, cutoff, student
from fitting.twist.model import TwistModel
from model.types import Floats

POWERS = np.linspace(-2, 5, 1401)
#: The scatters of compliance that the widths may leave unexplained, as CoVs.
_UNEXPLAINED = np.r_[0, np.geomspace(0.005, 2, 40)]


def _rows(model: TwistModel) -> dict[int, list[int]]:
    """For each specimen with two or more bases of measured widths, where those stand."""
    rows = {
        s: [i for i, seen in enumerate(specimen.observations) if seen.widths]
        for s, specimen in enumerate(model.specimens)
    }
    return {s: own for s, own in rows.items() if len(own) > 1}


def _level_error(model: TwistModel, best: Floats, rows: dict[int, list[int]]) -> float:
    """The relative error of the cracks' mean rotation, by which the power is in error too."""
    means = model.mixed.means
    parts, slopes = model.mixed.mean(best[None, :means])
    rotation = sum(parts[1, 0, s, own].sum() for s, own in rows.items())
    rate = sum(slopes[0, 0][:, s, own].sum(axis=-1) for s, own in rows.items()) / rotation
    return float(np.sqrt(rate @ covariance(model.mixed, best)[:means, :means] @ rate))


def width_link(model: TwistModel, best: Floats) -> WidthLink | None:
    """The power, from the differences between the bases of each specimen.

    Each specimen has its own level of compliance, so that neither its concrete nor its bars
    can pass for an effect of width.
    """
    rows = _rows(model)
    freedom = sum(len(own) - 1 for own in rows.values()) - 1
    if freedom < 1:
        return None
    mixed = model.mixed
    whole, cracked = mixed.mean(best[None, : mixed.means])[0][:, 0]
    thetas = np.tile(best, (len(_UNEXPLAINED), 1))
    thetas[:, model.index("crack")] = _UNEXPLAINED**2
    covariances = mixed.moments(thetas)[1]
    deviance, points = np.zeros((len(_UNEXPLAINED), len(POWERS))), []
    for s, own in rows.items():
        specimen = model.specimens[s]
        seen = [specimen.observations[i] for i in own]
        rotation, expected = (mixed.observed - whole)[s, own], cracked[s, own]
        typical = np.mean(np.concatenate([each.widths for each in seen]))
        widths = [np.array(each.widths) / typical for each in seen]
        shape = np.array([(w[:, None] ** POWERS).mean(axis=0) for w in widths]).T * expected
        matrix = covariances[:, s][:, own][:, :, own]
        inverse = np.linalg.inv(matrix)
        pull = inverse @ rotation
        explained = (pull @ shape.T) ** 2 / np.einsum("pi,tij,pj->tp", shape, inverse, shape)
        restricted = np.linalg.slogdet(matrix)[1] + np.log(inverse @ expected @ expected)
        deviance += (restricted + pull @ rotation)[:, None] - explained
        ratios = rotation / expected
        points += [
            LinkPoint(specimen.id, each.name, float(w.mean()), float(ratio / ratios.mean()))
            for each, w, ratio in zip(seen, widths, ratios, strict=True)
        ]
    rise = deviance.min(axis=0) - deviance.min()
    power, inside = float(POWERS[rise.argmin()]), POWERS[rise <= cutoff(freedom)]
    own_reach = np.abs(inside[[0, -1]] - power) + (POWERS[1] - POWERS[0])
    shared = power * student(max(model.freedom, 1)) * _level_error(model, best, rows)
    down, up = np.hypot(own_reach, shared).tolist()
    return WidthLink(power_estimate(power, power - down, power + up), own_reach.tolist(), points)
