"""What the cracks add to each observation, tabulated once over the free coefficients.

A fit asks for thousands of predictions. The mechanics is run on a Chebyshev grid instead, in one
call a beam, and the logarithm of its answer is interpolated.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from fitting.settings import RANGES, Settings
from fitting.twist.evidence import Observation, Specimen
from model.beam import Cracks
from model.normal_cracks import Response, respond
from model.settings import Coefficients
from model.types import Floats

NODES = {"knag": 14, "bearing_factor": 14, "angle": 14, "modulus_factor": 8}


def _by_height(specimen: Specimen, settings: Settings, values: Mapping[str, Any]) -> list[Floats]:
    """For each observation, the slope that a crack of each of its heights adds (last axis)."""
    chosen = {name: settings.choice(name).value for name in RANGES} | dict(values)
    given: dict[str, Any] = {name: value for name, value in chosen.items() if value is not None}
    arrays = {name: value[..., None] for name, value in given.items() if np.ndim(value)}
    shape = np.broadcast_shapes(*map(np.shape, given.values()))
    torques = np.unique(np.concatenate([o.torque for o in specimen.observations]))

    @cache
    def response(cracks: Cracks | None) -> Response:
        beam, coefficients = replace(specimen.beam, cracks=cracks), Coefficients(**(given | arrays))
        return respond(beam, torques, settings.method, coefficients, settings.options)

    slopes = [np.zeros((*shape, len(seen.heights))) for seen in specimen.observations]
    for own, seen in zip(slopes, specimen.observations, strict=True):
        for index, (cracks, _) in enumerate(seen.heights):
            if seen.kind == "slip":
                curve = response(cracks).movement(*seen.at)[seen.direction] * np.sign(torques)
            else:
                curve = response(cracks).crack_rotation
            own[..., index] = curve[..., np.searchsorted(torques, seen.torque)] @ seen.weights
    return slopes


def _counts(seen: Observation) -> Floats:
    return np.array([count for _, count in seen.heights], dtype=float)


def crack_parts(specimen: Specimen, settings: Settings, values: Mapping[str, Any]) -> Floats:
    """Each observation's slope that is due to cracks, on the last axis. Values may be arrays."""
    pairs = zip(_by_height(specimen, settings, values), specimen.observations, strict=True)
    return np.stack([slopes @ _counts(seen) for slopes, seen in pairs], axis=-1)


def height_variance(specimen: Specimen, settings: Settings, values: Mapping[str, Any]) -> float:
    """The squared CoV of compliance that the sheet's stated scatter of crack heights causes."""
    spread = [i for i, o in enumerate(specimen.observations) if o.heights[1:] and not o.measured]
    if not spread:
        return 0.0
    slopes = _by_height(specimen, settings, values)[spread[0]]
    weights = _counts(specimen.observations[spread[0]])
    mean, square = (float(np.average(slopes**n, weights=weights)) for n in (1, 2))
    return max(square / mean**2 - 1, 0.0) if mean else 0.0


@dataclass(frozen=True)
class Grid:
    """Chebyshev nodes in the logarithm of each free coefficient."""

    names: tuple[str, ...]
    low: Floats
    high: Floats

    @property
    def size(self) -> int:
        return int(np.prod([NODES[name] for name in self.names]))

    def tabulate(self, specimen: Specimen, settings: Settings) -> tuple[Floats, Floats]:
        """The series (term, observation) of the crack parts' logarithms, and the parts' signs."""
        nodes = [chebyshev.chebpts1(NODES[name]) for name in self.names]
        axes = [
            np.exp(low + (x + 1) / 2 * (high - low))
            for x, low, high in zip(nodes, self.low, self.high, strict=True)
        ]
        if self.names[:1] == ("angle",):  # the one coefficient that changes the geometry
            rest = dict(zip(self.names[1:], np.ix_(*axes[1:]), strict=True))
            table = np.array(
                [crack_parts(specimen, settings, {"angle": float(a), **rest}) for a in axes[0]]
            )
        else:
            table = crack_parts(
                specimen, settings, dict(zip(self.names, np.ix_(*axes), strict=True))
            )
        flat = table.reshape(-1, table.shape[-1])
        signs = np.sign(flat.sum(axis=0))
        # A part that fades to nothing in a corner of the grid is held at a small share there.
        floor = np.where(signs, 1e-4 * np.median(np.abs(flat), axis=0) + 1e-300, 1.0)
        series = np.log(np.maximum(table * signs, floor))
        for axis, x in enumerate(nodes):
            fit = np.linalg.inv(chebyshev.chebvander(x, len(x) - 1))
            series = np.moveaxis(np.tensordot(fit, series, (1, axis)), 0, axis)
        return series.reshape(flat.shape), signs

    def terms(self, logs: Floats) -> Floats:
        """The series' terms at points (b, name): (1 + name, b, term), values then derivatives."""
        rate = 2 / (self.high - self.low)
        angles = np.arccos(np.clip((logs - self.low) * rate - 1, -1 + 1e-14, 1 - 1e-14))
        terms = np.ones((len(self.names) + 1, len(logs), 1))
        for axis, name in enumerate(self.names):
            order, angle = np.arange(NODES[name]), angles[:, axis, None]
            factor = np.repeat(np.cos(order * angle)[None], len(terms), axis=0)
            factor[axis + 1] = rate[axis] * order * np.sin(order * angle) / np.sin(angle)
            terms = (terms[..., None] * factor[..., None, :]).reshape(len(terms), len(logs), -1)
        return terms
