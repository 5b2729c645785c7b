"""Each specimen as a handful of observations: its stages share one concrete and one rig.

A gauge base or a slip gauge gives one number, the slope of its reading on torque over the service
range. Theory is put through the same weights, so a start under load and theory's own bend
both cancel.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fitting.twist.slopes import scatter_about_curve, slope_weights, softens
from fitting.twist.theory import CrackCounts, cracks_of, free_length, scattered_cracks
from labdata.records import Curves, Record
from labdata.reduction import base_twist, group_means, group_starts, slope
from labdata.sheet import Sheet, SlipKeys, TwistKeys
from model.beam import Beam
from model.messages import msg
from model.types import Floats

#: A logged record is averaged into this many points; its neighbours are not independent.
GROUPS = 16
#: The scatter of one prism's modulus, where no sheet lists two to estimate it from.
PRISM_SCATTER = 0.04
#: No slope is taken to be known better than this share of itself.
FINEST = 1e-4


@dataclass(frozen=True)
class Observation:
    """A slope on torque, in rad or mm per N·mm; for prisms, the sheet's modulus over theirs."""

    kind: str  # "twist", "slip" or "prism"
    name: str
    value: float
    error: float
    torque: Floats
    weights: Floats
    #: A base's free length, in mm: less than its own beside a clamp.
    length: float = 0.0
    cracks: int = 0
    heights: CrackCounts = ()
    #: Whether `heights` were measured one by one; and the widths of those cracks, in mm.
    measured: bool = False
    widths: tuple[float, ...] = ()
    at: tuple[float, float] = (0.0, 0.0)
    direction: int = 0
    #: A slip gauge's division, in mm.
    division: float = 0.0


@dataclass(frozen=True)
class Specimen:
    id: str
    sheet: Sheet
    beam: Beam
    observations: list[Observation]
    #: The correlation of the observations' reading errors, which comes from shared dials.
    correlation: Floats
    #: The covariance of their cracks' mean compliance, for a variation of one between cracks.
    shared_cracks: Floats
    #: Whether the slopes are those at the start of loading, since the curve bends gradually.
    softening: bool = False

    @property
    def cracked(self) -> bool:
        return any(observation.cracks for observation in self.observations)

    @property
    def heights_known(self) -> bool:
        """Whether each crack's height was measured, or the scatter of the heights stated."""
        stated = self.sheet.cracks is not None and self.sheet.cracks.height_scatter is not None
        return stated or all(
            o.measured for o in self.observations if o.kind == "twist" and o.cracks
        )

    def keeping(self, rows: list[int]) -> Specimen:
        """The specimen with only some of its observations."""
        both = np.ix_(rows, rows)
        kept = [self.observations[row] for row in rows]
        return replace(
            self,
            observations=kept,
            correlation=self.correlation[both],
            shared_cracks=self.shared_cracks[both],
        )

    def count(self, kind: str, cracked: bool = True) -> int:
        """How many observations of a kind it has, with cracks or without."""
        return sum(o.kind == kind and bool(o.cracks) == cracked for o in self.observations)


def _slope(
    kind: str, name: str, curves: Curves, values: Floats, rounding: float, softening: bool
) -> Observation | None:
    rows = np.flatnonzero(curves.service & np.isfinite(values))
    if len(rows) < 2 or np.ptp(curves.torque[rows]) == 0:
        return None
    starts = group_starts(len(rows), GROUPS)
    torque, values = (group_means(column[rows], starts) for column in (curves.torque, values))
    weights = slope_weights(torque, softening)
    value = float(weights @ (values - values[0]))
    scatter = max(rounding, scatter_about_curve(torque, values))
    error = max(scatter * float(np.linalg.norm(weights)), FINEST * abs(value), 1e-30)
    return Observation(kind, name, value, error, torque, weights)


def _dials(base: TwistKeys, curves: Curves) -> Floats:
    """How much of each gauge's movement goes into a base's twist."""
    share = dict.fromkeys(curves.gauges, 0.0)
    for sign, station in base.stations:
        for name, side in zip(station.channels, (1, -1), strict=False):
            share[name] += sign * side / station.lever
    unsigned = base_twist(base, lambda name: curves.gauges[name].value)
    turned = (slope(curves.torque[curves.loading], unsigned[curves.loading]) or 0) < 0
    return np.array(list(share.values())) * (-1 if turned else 1)


def _division(sheet: Sheet, curves: Curves, name: str) -> float:
    gauge, keys = curves.gauges[name], sheet.channels.get(name)
    return gauge.step * (gauge.scale or (abs(keys.scale[0]) if keys and keys.scale else 1.0))


def _of_base(found: Observation, sheet: Sheet, beam: Beam, base: TwistKeys) -> Observation:
    return replace(
        found,
        length=free_length(beam, base),
        cracks=base.cracks or 0,
        heights=cracks_of(sheet, beam, base),
        measured=bool(base.crack_heights),
        widths=tuple(base.crack_widths) if base.cracks else (),
    )


def _of_gauge(found: Observation, sheet: Sheet, beam: Beam, gauge: SlipKeys) -> Observation:
    """A slip gauge on the one crack of a base has that crack's measured height."""
    for base in sheet.twist:
        if base.name == gauge.crack and len(base.crack_heights) == 1:
            return replace(found, cracks=1, heights=cracks_of(sheet, beam, base), measured=True)
    return replace(found, cracks=1, heights=scattered_cracks(sheet, beam))


def specimen_of(
    record: Record, reading_error: dict[str, float] | None = None, softening: bool = True
) -> Specimen | None:
    """A test's observations. `reading_error` is each gauge's, where it is assumed, in mm or rad.

    Without `softening`, even a curve that bends gives the slope of its straight line.
    """
    sheet, curves = record.sheet, record.curves
    if curves is None:
        return None
    beam, softening = sheet.beam(), softening and softens(record)
    errors = reading_error or {
        name: _division(sheet, curves, name) / np.sqrt(12) for name in curves.gauges
    }
    rounding = np.array([errors.get(name, 0.0) for name in curves.gauges])
    observations: list[Observation] = []
    dials: list[Floats] = []
    for base in sorted((b for b in sheet.twist if not b.exclude), key=lambda b: b.length):
        share = _dials(base, curves)
        found = _slope(
            "twist",
            base.name,
            curves,
            curves.twist[base.name],
            float(np.linalg.norm(share * rounding)),
            softening,
        )
        share /= np.linalg.norm(share)
        # A base that is the sum of shorter ones brings no news.
        if found and found.value and np.linalg.matrix_rank([*dials, share]) > len(dials):
            observations.append(_of_base(found, sheet, beam, base))
            dials.append(share)
    bases, repeats, cracks = len(dials), Counter[object](), []
    for gauge in sheet.slip:
        found = _slope(
            "slip",
            gauge.channel,
            curves,
            curves.slip[gauge.channel],
            errors[gauge.channel],
            softening,
        )
        # One that stood still counts: keeping only those that happened to tick would bias the fit.
        if found and (found.value or errors[gauge.channel]) and not gauge.exclude:
            at, direction = (gauge.at.x, gauge.at.z), "xz".index(gauge.direction)
            observations.append(
                replace(
                    _of_gauge(found, sheet, beam, gauge),
                    at=at,
                    direction=direction,
                    division=errors[gauge.channel] * np.sqrt(12) * (not reading_error),
                )
            )
            # Unless the sheet names the cracks, only gauges at one spot are on different ones.
            repeats[at, direction] += 1
            cracks.append(gauge.crack or repeats[at, direction])
    if not observations:
        return None
    correlation = np.eye(len(observations))
    if bases:
        correlation[:bases, :bases] = np.array(dials) @ np.array(dials).T
    common = np.zeros_like(correlation)  # how many cracks two observations both span
    for i, one in enumerate(observations):
        for j, other in enumerate(observations[: i + 1]):
            if i < bases:  # bases that share a station, in the same sense, are nested
                both = correlation[i, j] > 0.1
            else:
                both = cracks[i - bases] == (other.name if j < bases else cracks[j - bases])
            common[i, j] = common[j, i] = both * min(one.cracks, other.cracks)
    counts = np.array([max(observation.cracks, 1) for observation in observations])
    sizes, axes = np.linalg.eigh(common / np.outer(counts, counts))
    shared = axes * sizes.clip(0) @ axes.T
    return Specimen(sheet.id, sheet, beam, observations, correlation, shared, softening)


def _prisms(sheet: Sheet) -> tuple[float, ...]:
    return tuple(sorted(sheet.concrete.prism_moduli)) if sheet.concrete else ()


def with_prisms(specimens: Sequence[Specimen]) -> list[Specimen]:
    """Add the prism tests. A list that several sheets repeat is one batch's, and counts once."""
    owners = Counter(_prisms(specimen.sheet) for specimen in specimens)
    sets = [np.log(prisms) for prisms in owners if len(prisms) > 1]
    freedom = sum(len(logs) - 1 for logs in sets)
    scatter = np.sqrt(sum(len(s) * s.var() for s in sets) / freedom) if sets else PRISM_SCATTER
    result, seen = [], set()
    for specimen in specimens:
        prisms = _prisms(specimen.sheet)
        if not prisms or prisms in seen:
            result.append(specimen)
            continue
        seen.add(prisms)
        ratio = specimen.beam.concrete.modulus / float(np.mean(prisms))
        error = ratio * max(scatter / np.sqrt(len(prisms)), FINEST)
        prism = Observation("prism", "prisms", ratio, error, np.empty(0), np.empty(0))
        if owners[prisms] > 1:
            alone = msg("prisms of {}", specimen.sheet.batch or specimen.id)
            beam = replace(specimen.beam, cracks=None)
            result += [
                specimen,
                Specimen(alone, specimen.sheet, beam, [prism], np.eye(1), np.zeros((1, 1))),
            ]
        else:
            correlation = np.pad(specimen.correlation, (0, 1))
            correlation[-1, -1] = 1
            result.append(
                replace(
                    specimen,
                    observations=[*specimen.observations, prism],
                    correlation=correlation,
                    shared_cracks=np.pad(specimen.shared_cracks, (0, 1)),
                )
            )
    return result
