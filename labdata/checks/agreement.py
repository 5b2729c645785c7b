"""Two gauges that should read alike, and do not."""

import numpy as np

from labdata.checks.finding import Finding, correction
from labdata.checks.series import Series
from model.messages import msg

#: Twins disagree beyond this share of the larger one's full movement, and this many divisions.
TWIN_GAP, DIVISIONS = 0.25, 8


def check_agreement(series: Series) -> list[Finding]:
    """Gauges that should read alike: those the sheet says so of, and pairs that began alike."""
    findings = []
    declared = {frozenset([n, k.agrees_with]) for n, k in series.sheet.channels.items()}
    for name, twin in series.partners.items():
        own, other = series.values[name], series.values[twin]
        end = None if frozenset([name, twin]) in declared else series.whole
        known = np.flatnonzero(np.isfinite(own + other)[:end])
        if len(known) < 4 or abs(own[known[-1]]) >= abs(other[known[-1]]):
            continue  # each pair is judged once, from the gauge that lags
        own, other = own[known], other[known]
        gap = max(TWIN_GAP * np.abs(other).max(), DIVISIONS * series.curves.gauges[name].division)
        apart = np.abs(own - other) > gap
        began_alike = (np.abs(own - other) < 0.15 * np.abs(other)) & (
            np.abs(other) > 0.15 * np.abs(other).max()
        )
        parted = began_alike.sum() >= 3 and abs(own[-1] - other[-1]) > 0.4 * abs(other[-1])
        if apart.any() and (parted or frozenset([name, twin]) in declared):
            alike = np.flatnonzero(began_alike[: apart.argmax()])
            stage = series.stages[known[alike[-1] + 1 if alike.size else 0]]
            problem = msg(
                "disagrees with {}, ending at {:.3g} against {:.3g} mm.", twin, own[-1], other[-1]
            )
            fix = correction(channel=name, stage=stage, onward=True, exclude=True)
            findings.append(
                Finding(
                    series.sheet.id, "disagree", name, stage, msg("{} Is it faulty?", problem), fix
                )
            )
    return findings
