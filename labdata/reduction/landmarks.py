"""The points of a measured curve that a paper reports."""

from dataclasses import dataclass, replace

import numpy as np

from labdata.records import Curves, Record, mean_twist
from labdata.reduction.bends import Lines, knee
from labdata.reduction.branches import noise
from labdata.reduction.curves import slope
from labdata.reduction.envelope import Envelope, envelope

#: A beam is spent once its torque has fallen to this share of the peak.
SPENT = 0.8
#: It yields where the secant through this share of the peak reaches the peak (Park, 1989).
SECANT = 0.75
#: The cracked stiffness is taken between these shares of the way from cracking to the peak.
CRACKED_PART = (0.1, 0.65)


@dataclass(frozen=True)
class Landmarks:
    """In N, mm and rad, with twists per length. None where the record does not show one."""

    cracking_torque: float | None = None
    cracking_twist: float | None = None
    #: The slope of torque on twist after cracking, and before it, in N·mm².
    cracked_stiffness: float | None = None
    peak_torque: float | None = None
    peak_twist: float | None = None
    uncracked_stiffness: float | None = None
    #: The ultimate twist over the twist at yield.
    ductility: float | None = None
    #: The area under the curve up to the ultimate twist, in N·mm per mm of the beam.
    energy: float | None = None
    #: The landmarks that come from the sheet's [results], and not from the curve.
    observed: tuple[str, ...] = ()
    #: Where the curve has fallen to 80 % of the peak, or else where it ends.
    ultimate_twist: float | None = None
    #: Whether the record ends before it has fallen so far: ductility and energy are then at least
    #: what is given.
    ends_early: bool = False


def _shared(record: Record, curves: Curves, before: np.ndarray, last: int) -> bool | None:
    """Whether both dials of a station take part in a bend; None if it shows in a lone gauge."""
    excess = {}
    stations = [at for base in record.sheet.twist if not base.exclude for _, at in base.stations]
    for name in (name for at in stations for name in at.channels):
        value, torque = curves.gauges[name].value, curves.torque
        end = np.flatnonzero(np.isfinite(value[: last + 1]))[-1:]
        off = value[end] - (slope(torque[before], value[before]) or 0.0) * (torque[end] - torque[0])
        excess[name] = float(np.abs(off).sum())
    at = max(stations, key=lambda at: max(excess[name] for name in at.channels) / at.lever)
    sizes = [excess[name] for name in at.channels]
    return min(sizes) > 0.1 * max(sizes) if len(sizes) == 2 else None


def _turn(record: Record, curve: Envelope) -> int | None:
    """The knee, if it is the beam's own, and not a faulty dial's or one misreading's."""
    turn, curves = knee(curve), record.curves
    if turn is None or curves is None:
        return None
    before = np.flatnonzero(curves.loading[: curve.rows[turn] + 1])
    if (shared := _shared(record, curves, before, curve.rows[-1])) is False:
        return None
    if turn == len(curve) - 2:
        return turn if shared or record.sheet.stirrups or record.failed else None
    # A dial that was knocked leaps once, and then goes on as before.
    after = turn + 1 + (len(curve) - turn) // 5
    torque, twist = (values[-1] - values[after] for values in (curve.torque, curve.twist))
    return turn if twist > 1.3 * Lines.of(curve).compliance[turn] * torque else None


def uncracked_rows(record: Record) -> int | None:
    """How many rows come before the beam cracked or yielded; None if it did neither."""
    curves, seen = record.curves, record.results.cracking_torque
    if curves is None:
        return None
    curve = envelope(record.sheet, curves)
    ends = [] if (turn := _turn(record, curve)) is None else [int(curve.rows[turn]) + 1]
    if seen and (above := np.flatnonzero(curves.torque > seen * (1 + 1e-9))).size:
        ends.append(int(above[0]))
    return min(ends, default=None)


def _rising(curve: Envelope, cracking: float, low: float, high: float) -> np.ndarray:
    """The points between two shares of the way from cracking to the peak; two, if there are two."""
    torque = curve.torque[: int(curve.torque.argmax()) + 1]
    rise = torque[-1] - cracking
    points = np.flatnonzero(torque > cracking + low * rise)
    return points[: max(2, int((torque[points] <= cracking + high * rise).sum()))]


def _cracking_torque(curve: Envelope, lines: Lines, turn: int) -> float:
    """Where the lines before and after a knee meet, within the step that holds it."""
    low, high = curve.torque[turn], curve.torque[turn : turn + 2].max()
    after = _rising(curve, low, 0.0, 0.3)
    after = after[after > turn]
    torque, twist = curve.torque[after], curve.twist[after]
    softer = (slope(torque, twist) or 0.0) - lines.compliance[turn]
    if softer > 0:
        meet = torque.mean() - (twist - lines.twist(turn, torque)).mean() / softer
        if meet > low - (high - low) / 2:
            return float(np.clip(meet, low, max(high, 1.1 * low) if meet < torque[0] else high))
    return float(low + high) / 2  # the twist leapt, somewhere within this step


def _twist_at(curve: Envelope, torque: float) -> float | None:
    """The twist at which the curve first reaches a torque."""
    if not (reached := np.flatnonzero(curve.torque >= torque)).size or not reached[0]:
        return None
    step = slice(reached[0] - 1, reached[0] + 1)
    return float(np.interp(torque, curve.torque[step], curve.twist[step]))


def _cracking(record: Record, curve: Envelope, turn: int | None) -> Landmarks:
    """Cracking, and the stiffness after it."""
    lines, torque = Lines.of(curve, skip_toe=True), record.results.cracking_torque
    if torque is None:
        if turn is None or record.sheet.material:
            return Landmarks()
        torque = _cracking_torque(curve, lines, turn)
    twist = _twist_at(curve, torque)
    if turn is not None and torque <= curve.torque[turn : turn + 2].max():
        twist = float(lines.twist(turn, torque)) if turn > 1 else None
    after = _rising(curve, torque, *CRACKED_PART)
    rises = curve.torque.max() > 1.05 * torque
    compliance = slope(curve.torque[after], curve.twist[after]) if rises else None
    return Landmarks(torque, twist, 1 / compliance if compliance and compliance > 0 else None)


def _peak_twist(curves: Curves, twist: np.ndarray) -> float | None:
    """The twist at the highest torque; in a noisy record, amid the rows that may be the highest."""
    top = twist[curves.torque >= curves.torque.max() - 4 * noise(curves.torque)]
    top = top[np.isfinite(top)]
    if not top.size:
        return None
    return float(np.median(top) if noise(curves.torque) else top[0])


def _spent(found: Landmarks, curve: Envelope) -> Landmarks:
    """With the ductility and the energy, up to where the curve falls for good."""
    torque, twist, peak = curve.torque, curve.twist, curve.torque.max()
    last = int(np.flatnonzero(torque >= SPENT * peak)[-1])
    ends_early = last == len(curve) - 1
    if not ends_early:
        end = np.interp(SPENT * peak, torque[[last + 1, last]], twist[[last + 1, last]])
        torque, twist = np.r_[torque[: last + 1], SPENT * peak], np.r_[twist[: last + 1], end]
    secant = _twist_at(curve, SECANT * peak)
    return replace(
        found,
        ductility=float(twist[-1] * SECANT / secant) if secant and secant > 0 else None,
        energy=float(np.diff(twist) @ (torque[1:] + torque[:-1]) / 2),
        ultimate_twist=float(twist[-1]),
        ends_early=ends_early,
    )


def _measured(record: Record, curves: Curves) -> Landmarks:
    curve, rig = envelope(record.sheet, curves), record.sheet.torque
    if len(curve) < 2 or curve.torque.max() <= 0:
        return Landmarks(peak_torque=curves.peak if record.failed else None)
    turn, twist = _turn(record, curve), mean_twist(record.sheet, curves.twist)
    found = replace(
        _cracking(record, curve, turn),
        uncracked_stiffness=slope(twist[curves.service], curves.torque[curves.service]),
    )
    # The highest torque of a curve that is still straight says nothing of the beam.
    stopped = rig is not None and "to_failure" in rig.model_fields_set
    if not record.failed and (turn is None or stopped):
        return found
    found = replace(found, peak_torque=curves.peak, peak_twist=_peak_twist(curves, twist))
    # Dials are often taken off before the beam fails.
    return _spent(found, curve) if found.peak_twist is not None else found


def landmarks(record: Record) -> Landmarks:
    """A test's landmarks. What was observed overrules what the curve shows."""
    seen = record.results.model_dump(exclude={"failure"}, exclude_none=True)
    found = _measured(record, record.curves) if record.curves else Landmarks()
    found = replace(found, **seen, observed=tuple(seen))
    if found.cracking_torque and found.peak_torque and "cracking_torque" not in seen:
        return replace(found, cracking_torque=min(found.cracking_torque, found.peak_torque))
    return found
