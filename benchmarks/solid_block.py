"""A cracked I-block to 2 %, against a plain scikit-fem model of the whole block with spsolve.

The peer may use 8-, 20- or 27-node bricks, graded to the crack's tip, on the coarsest of a series
of meshes that is accurate enough; the fastest of the three counts. Our times start from empty
caches and include the exact J and the coarser mesh that estimates the error. The target is for the
default mesh.
"""

import sys
from functools import partial

import numpy as np
import skfem

from benchmarks._references import reference_beam
from benchmarks._timing import best_time, report, verdict
from benchmarks._whole_block import whole_block_stiffness
from model.elements import graded_lines
from model.normal_cracks import respond, torsion_constant
from model.normal_cracks.methods.solid import solved_crack
from model.normal_cracks.solid.block import block
from model.normal_cracks.solid.face import solved_face
from model.settings import Options
from model.uncracked.constant import meshed_constants
from model.uncracked.elastic import solve

BEAM, EXACT = reference_beam("I110", bars=False), 4.10e10
ACCURACY, TARGET = 0.02, 15
ELEMENTS = {8: skfem.ElementHex1, 20: skfem.ElementHexS2, 27: skfem.ElementHex2}


def peer(nodes: int, size: float) -> float:
    lines = partial(graded_lines, largest=3 * size, growth=size / 30)
    xs = lines([(x, size) for x, _ in BEAM.section.outline])
    zs = lines([*((z, size) for _, z in BEAM.section.outline), (110, size / 4)])
    ys = lines([(0, size / 4), (300, size / 4)])
    return whole_block_stiffness(BEAM, ELEMENTS[nodes](), xs, ys, zs)


def ours(refinement: int | None) -> float:
    for cached in (solved_crack, solved_face, block, solve, meshed_constants, torsion_constant):
        cached.cache_clear()
    return float(respond(BEAM, 1e5, "solid", options=Options(refinement=refinement)).stiffness)


def peak_megabytes() -> float:
    """The most memory that this process has held so far."""
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    times = {level: best_time(partial(ours, level)) for level in (-1, None)}
    memory = peak_megabytes()
    peer_time = np.inf
    for nodes in (20, 27, 8):
        for size in 80 * 0.85 ** np.arange(20):
            run = partial(peer, nodes, size)
            results: list[float] = []
            seconds = best_time(lambda run=run, results=results: results.append(run()), repeats=1)
            error = abs(results[0] / EXACT - 1)
            if error <= ACCURACY or seconds > peer_time:
                break
        if error <= ACCURACY:
            seconds = min(seconds, best_time(run, repeats=2))
            peer_time = min(peer_time, seconds)
        remark = "" if error <= ACCURACY else " (given up: slower)"
        report(f"scikit-fem, {nodes}-node bricks of {size:.0f} mm{remark}", seconds, error)
    for level, name in ((-1, "coarsest mesh"), (None, "default mesh")):
        report(f"torsionlab, {name}", times[level], abs(ours(level) / EXACT - 1), peer_time)
    verdict(peer_time / times[None], TARGET)
    print(f"Peak memory of the process before the peer ran: {memory:.0f} MB. Target 1000 MB.")


if __name__ == "__main__":
    main()
