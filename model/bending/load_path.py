"""A section's states on the way to failure, found by bracketing: slow, but it cannot diverge."""

import numpy as np

from model.bending.materials import StrainLimits
from model.bending.section import ReinforcedSection
from model.lazy import LazyModule
from model.types import Floats

scipy = LazyModule("scipy")

_FIRST_USAGE = 1e-18


class LoadPath:
    """States under a moment at one angle. Usage runs from 0 to 1, where a strain limit is met."""

    def __init__(self, section: ReinforcedSection, angle: float, limits: StrainLimits) -> None:
        self.section, self.angle, self.limits = section, angle, limits
        # Crushing concrete can shed load before the limit, so the peak may come earlier.
        usages = np.linspace(0, 1, 6)
        moments = [self.moment(usage) for usage in usages[1:]]
        best = int(np.argmax(moments)) + 1
        peak = scipy.optimize.minimize_scalar(
            lambda usage: -self.moment(usage),
            bounds=(usages[best - 1], usages[min(best + 1, 5)]),
            method="bounded",
            options={"xatol": 1e-5},
        )
        self.capacity, self._peak_usage = max(
            (float(-peak.fun), float(peak.x)), (moments[best - 1], float(usages[best]))
        )

    def plane_for(self, moment: float) -> Floats:
        """The strain plane under a moment of at most the capacity."""
        usage = scipy.optimize.brentq(
            lambda usage: self.moment(usage) - moment, _FIRST_USAGE, self._peak_usage
        )
        return self._plane(usage)[0]

    def moment(self, usage: float) -> float:
        return float(np.hypot(*self.section.forces(self._plane(usage))[0, 1:]))

    def _plane(self, usage: float) -> Floats:
        """The plane whose moment lies in the plane of loading."""
        sideways = np.array([0, np.cos(self.angle), -np.sin(self.angle)])
        axis = scipy.optimize.brentq(
            lambda axis: self.section.forces(self._balanced(usage, axis))[0] @ sideways,
            self.angle - np.pi / 2,
            self.angle + np.pi / 2,
            xtol=1e-10,
        )
        return self._balanced(usage, axis)

    def _balanced(self, usage: float, axis: float) -> Floats:
        """The plane with no axial force whose neutral axis lies at an angle."""
        across = np.array([0, np.sin(axis), np.cos(axis)])
        top = (self.section.corners @ across).max()
        bar = (self.section.bars @ across).min()

        def plane(level: float) -> Floats:
            reach = max((top - level) / self.limits.concrete, (level - bar) / self.limits.steel)
            return usage / reach * (across - (level, 0, 0))[None]

        return plane(
            scipy.optimize.brentq(
                lambda z: self.section.forces(plane(z))[0, 0], bar, top, xtol=1e-9
            )
        )
