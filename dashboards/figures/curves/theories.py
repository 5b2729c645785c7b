"""What theory says of a test, as lines in the inside units."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dashboards.figures.curves.lines import Line
from fitting.calibration import excluded
from fitting.comparison import AgainstTheory, Analysis
from labdata.records import Record
from labdata.sheet import TwistKeys
from model.messages import msg

#: What may be laid over the readings, with its name in the legend.
THEORIES = {
    "published": msg("As published"),
    "calibrated": msg("Calibrated"),
    "band": msg("95 % band"),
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


@dataclass(frozen=True)
class Source:
    """A test, with all the theories that can be drawn beside it."""

    record: Record
    test: AgainstTheory | None = None
    #: Whether anything was fitted to twist.
    calibrated: bool = False
    #: Whether the user left it out of the campaign's results.
    excluded: bool = False

    def theory(self, key: str, bases: Sequence[TwistKeys], part: str = "all") -> Line | None:
        """A theory's curve for some bases; None if it has none."""
        if self.test and (
            key == "published" or (key in ("calibrated", "band") and self.calibrated)
        ):
            return _method(self.test, bases, key, part)
        return None

    def strength(self, key: str) -> float | None:
        """A theory's peak torque; None if it gives none."""
        return None

    def offers(self, key: str) -> bool:
        """Whether a theory has anything to show."""
        return bool(self.strength(key) or self.theory(key, self.record.sheet.twist[:1]))


def sources_of(analysis: Analysis) -> list[Source]:
    """Each torsion test of a campaign: those with readings, and those with results alone."""
    calibration = analysis.calibration
    tests = {test.record.id: test for test in analysis.twist}
    left_out = excluded(analysis.records, calibration.settings)
    return [
        Source(record, tests.get(record.id), bool(calibration.scatter), record.id in left_out)
        for record in analysis.records
        if record.curves or record.sheet.results
    ]
