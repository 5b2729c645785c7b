"""The slope of a reading on torque, as weights that theory can be put through too.

Concrete that softens gradually has no last straight point: wherever the service range ends, some
softening lies inside it. For such a beam the weights give the slope at the start of loading, by
allowing a term in the cube of the torque. That is less exact, so other beams do without it.
"""

import numpy as np

from labdata.records import Record
from labdata.reduction import envelope, knee
from model.types import Floats

#: Allowing for softening takes this many points.
FEWEST = 5
#: Inside the service range, it counts from this share of the slope and this many deviations.
NOTABLE, DEVIATIONS = 0.015, 2.5


def slope_weights(torque: Floats, softening: bool) -> Floats:
    """Weights whose product with the readings is their least-squares slope."""
    scale = np.abs(torque).max()
    powers = [0, 1, 3] if softening and len(np.unique(torque)) >= FEWEST else [0, 1]
    return np.linalg.pinv((torque[:, None] / scale) ** powers)[1] / scale


def scatter_about_curve(torque: Floats, values: Floats) -> float:
    """The standard deviation of readings about a parabola; 0 where they are too few."""
    if (degree := min(2, len(torque) - 3, len(set(torque)) - 1)) < 1:
        return 0.0
    centred = torque - torque.mean()
    basis = np.vander(centred / np.abs(centred).max(), degree + 1)
    left = values - basis @ np.linalg.lstsq(basis, values, rcond=None)[0]
    return float(np.sqrt(left @ left / (len(torque) - degree - 1)))


def softens(record: Record) -> bool:
    """Whether a test's curve bends gradually, inside its service range or at its end."""
    assert record.curves is not None
    curve = envelope(record.sheet, record.curves)
    inside = record.curves.service[curve.rows]
    torque, twist = curve.torque[inside], curve.twist[inside]
    # Far from no load, as under a heavy lever, the start is too far away to be seen.
    if len(np.unique(torque)) < FEWEST or torque.min() > 0.3 * torque.max():
        return False
    if record.service_end == "bend" and knee(curve) is None:
        return True
    straight = slope_weights(torque, softening=False)
    change = straight - slope_weights(torque, softening=True)
    noise = max(scatter_about_curve(torque, twist), curve.rounding / 6) * np.linalg.norm(change)
    return bool(change @ twist > max(NOTABLE * abs(straight @ twist), DEVIATIONS * noise))
