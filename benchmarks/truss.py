"""1,000 truss curves against a loop of fsolve.

python -m benchmarks.truss
"""

import numpy as np

from benchmarks._hooped import random_beams, truss_by_fsolve
from benchmarks._timing import at_most, best_time, report, verdict
from model.stirrups import hooped
from model.stirrups.theories import truss

CURVES = 1000


def main() -> None:
    beams, by_loop = random_beams(CURVES), []
    peer = best_time(lambda: by_loop.extend(truss_by_fsolve(b, truss.STRAINS) for b in beams), 1)
    seconds = best_time(lambda: truss.solve(hooped(beams)))
    found = truss.solve(hooped(beams))
    gap = np.abs(np.stack([found.torque, found.twist], axis=1) / by_loop - 1).max()
    report(f"{CURVES} curves of {len(truss.STRAINS)} points by fsolve", peer, 0.0)
    report("torsionlab", seconds, gap, peer)
    at_most("The largest difference in torque or twist, %", 100 * gap, 0.2)
    verdict(peer / seconds, 30)


if __name__ == "__main__":
    main()
