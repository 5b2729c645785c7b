"""Crack widths that a slipped decimal point would explain."""

import numpy as np

from labdata.checks.finding import Finding, correction
from labdata.records import Record
from model.messages import msg


def check_widths(record: Record) -> list[Finding]:
    """Widths five times off both the other cracks at that moment and their own crack's habit."""
    widths = record.widths
    if widths is None:
        return []
    cracks, findings = np.array(widths.crack), []
    _, stage = np.unique(widths.moment, return_inverse=True)
    typical = np.array([np.median(widths.width[stage == k]) for k in range(stage.max() + 1)])
    relative = widths.width / np.where(typical > 0, typical, np.nan)[stage]
    for row in np.flatnonzero((relative > 3) | ((relative > 0) & (relative < 1 / 3))):
        own = relative[(cracks == cracks[row]) & (stage != stage[row]) & (relative > 0)]
        earlier = (cracks == cracks[row]) & (stage < stage[row]) & (relative > 0)
        off = relative[row] / (np.median(own) if own.size else 1.0)
        if off > 5 or (off < 0.2 and earlier.any()):  # a crack that has just formed is narrow
            crack, moment, width = widths.crack[row], widths.moment[row] / 1e6, widths.width[row]
            problem = msg(
                "crack {} at {:g} kN·m is {:g} mm wide, {:.2g} times what the other readings "
                "foretell: a slipped decimal point?",
                crack,
                moment,
                width,
                off,
            )
            mended = f"{width / 10 ** round(np.log10(off)):g} mm"
            fix = correction(
                "bending.correction", crack=crack, moment=f"{moment:g} kN*m", width=mended
            )
            findings.append(Finding(record.id, "decimal point", None, None, problem, fix))
    return findings
