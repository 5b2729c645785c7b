"""J of an I-section to 0.15 %, against sectionproperties. Meshing is timed on both sides."""

from functools import partial

import numpy as np
from sectionproperties.analysis import Section as PeerSection
from sectionproperties.pre import Geometry

from benchmarks._references import TORSION_CONSTANTS
from benchmarks._timing import best_time, report, verdict
from model.sections import as_shapely
from model.uncracked.elastic import TOLERANCE, solve

SECTION, EXACT = TORSION_CONSTANTS["I, 230 high, bottom flange 90 x 50"]
ACCURACY, TARGET = 0.0015, 20


def peer(element_area: float) -> float:
    geometry = Geometry(as_shapely(SECTION)).create_mesh(mesh_sizes=element_area)
    return PeerSection(geometry).calculate_frame_properties()[4]


def ours(tolerance: float) -> float:
    solve.cache_clear()
    return solve(SECTION, tolerance).constant


def main() -> None:
    # The peer gets the coarsest mesh that is accurate enough; finding it is not timed.
    for area in np.geomspace(200, 2, 33):
        error = abs(peer(area) / EXACT - 1)
        if error <= ACCURACY:
            break
    else:
        raise SystemExit("sectionproperties did not reach the accuracy on any mesh tried")
    peer_time = best_time(partial(peer, area), repeats=3)
    report(f"sectionproperties, elements of {area:.1f} mm²", peer_time, error)

    times = {}
    for tolerance in (ACCURACY, TOLERANCE):
        times[tolerance] = best_time(partial(ours, tolerance), repeats=15)
        name = f"torsionlab, proven to {100 * tolerance:g} %"
        report(name, times[tolerance], abs(ours(tolerance) / EXACT - 1), peer_time)
    verdict(peer_time / times[ACCURACY], TARGET)


if __name__ == "__main__":
    main()
