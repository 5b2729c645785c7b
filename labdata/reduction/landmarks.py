"""The points of a measured curve that a paper reports."""

from dataclasses import dataclass, replace

from labdata.records import Record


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
    #: The twist at which the curve has fallen to 80 % of the peak, over the twist at yield.
    ductility: float | None = None
    #: The area under the curve up to that twist, in N·mm per mm of the beam.
    energy: float | None = None
    #: The landmarks that come from the sheet's [results], and not from the curve.
    observed: tuple[str, ...] = ()


def landmarks(record: Record) -> Landmarks:
    """A test's landmarks. What was observed overrules what the curve shows."""
    seen = record.results.model_dump(exclude={"failure"}, exclude_none=True)
    found = Landmarks(peak_torque=record.peak_torque if record.failed else None)
    return replace(found, **seen, observed=tuple(seen))
