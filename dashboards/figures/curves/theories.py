"""What theory says of a test, as lines in the inside units."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dashboards.figures.curves.lines import Line
from dashboards.translations import names
from fitting.calibration import excluded
from fitting.comparison import AgainstTheory, Analysis, against_theory
from fitting.comparison.stirrups import StirrupTest
from fitting.estimates import Calibration
from labdata.records import Record
from labdata.sheet import TwistKeys
from model.messages import msg

#: What may be laid over the readings, with its name in the legend.
THEORIES = {
    "published": msg("As published"),
    "calibrated": msg("Calibrated"),
    "band": msg("95 % band"),
    "solid": msg("Solid model, calibrated"),
    **names.THEORIES,
}


def _method(test: AgainstTheory, bases: Sequence[TwistKeys], key: str, part: str) -> Line | None:
    """The method's twist of some bases: "published", "calibrated", or the outline of its "band"."""
    curves = [curve for curve in test.bases if curve.base in bases]
    if not curves:
        return None
    twists = np.array([curve.before if key == "published" else curve.after for curve in curves])
    known = np.isfinite(twists).all(axis=0) & (test.service | (part != "service"))
    torque, twists = test.torque[known], twists[:, known]
    if len(torque) < 2:
        return None
    if key == "band":  # up its stiff side, and down its soft one
        if not all(curve.band for curve in curves):
            return None
        factors = np.array([[curve.band] for curve in curves])
        torque = np.r_[torque, torque[::-1]]
        twists = np.c_[twists / factors, twists[:, ::-1] * factors]
    length = sum(base.length for base in bases)
    return Line(torque, (twists.sum(axis=0) + sum(curve.zero for curve in curves)) / length)


def _truss(test: StirrupTest, bases: Sequence[TwistKeys], part: str) -> Line | None:
    """The whole curve, with its twist zeroed at the first reading as the measured one is."""
    whole, curves = test.curve, test.record.curves
    if whole is None or (twist := test.twist_over(bases)) is None:
        return None
    end = {"service": whole.cracking, "first loading": whole.peak}.get(part, len(twist)) + 1
    torque, twist = whole.torque[:end], twist[:end]
    first = float(curves.torque[0]) if curves else 0.0
    if 0 < first < whole.torque[whole.cracking]:
        early = slice(whole.cracking + 1)
        zero = np.interp(first, torque[early], twist[early])
        torque, twist = np.r_[first, torque[twist > zero]], np.r_[0, twist[twist > zero] - zero]
    return Line(torque, twist)


@dataclass(frozen=True)
class Source:
    """A test, with all the theories that can be drawn beside it."""

    record: Record
    test: AgainstTheory | None = None
    #: Whether anything was fitted to twist.
    calibrated: bool = False
    #: Whether the user left it out of the campaign's results.
    excluded: bool = False
    stirrups: StirrupTest | None = None
    #: The cross-check's fit through the solid model, where the method is another.
    solid: Calibration | None = None

    @cached_property
    def _by_solid(self) -> AgainstTheory | None:
        return against_theory(self.record, self.solid) if self.solid and self.test else None

    @property
    def reaches_cracking(self) -> bool:
        """Whether it has stirrups and went far enough for their theories to belong on its plot."""
        found = self.stirrups
        return bool(found and (found.measured.cracking_torque or found.measured.peak_torque))

    def theory(self, key: str, bases: Sequence[TwistKeys], part: str = "all") -> Line | None:
        """A theory's curve for some bases; None if it has none."""
        if self.test and (
            key == "published" or (key in ("calibrated", "band") and self.calibrated)
        ):
            return _method(self.test, bases, key, part)
        if key == "solid" and self._by_solid:
            return _method(self._by_solid, bases, "calibrated", part)
        if key == "truss" and self.stirrups:
            return _truss(self.stirrups, bases, part)
        return None

    def strength(self, key: str) -> float | None:
        """A theory's peak torque; None if it gives none."""
        found = self.stirrups.theories.get(key) if self.stirrups else None
        return found.peak_torque if found else None

    def offers(self, key: str) -> bool:
        """Whether a theory has anything to show."""
        if key == "solid":  # without solving it
            return bool(self.solid and self.test)
        return bool(self.strength(key) or self.theory(key, self.record.sheet.twist[:1]))


def sources_of(analysis: Analysis) -> list[Source]:
    """Each torsion test of a campaign: those with readings, and those with results alone."""
    calibration = analysis.calibration
    tests = {test.record.id: test for test in analysis.twist}
    left_out = excluded(analysis.records, calibration.settings)
    return [
        Source(
            record,
            tests.get(record.id),
            bool(calibration.scatter),
            record.id in left_out,
            analysis.stirrups.get(record.id),
            calibration.solid,
        )
        for record in analysis.records
        if record.curves or record.sheet.results
    ]
