"""1,000 skew-bending states to 0.2 %, against the fibre solver of structuralcodes.

The error is the largest, over the states, in the steel's strain and the compressed depth. It is
measured against a far finer fibre mesh than the one timed. The peer finds the strain plane only;
our time includes the crack widths.
"""

from functools import partial

import numpy as np
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, Sargin
from structuralcodes.sections import BeamSection

from benchmarks._references import BENT_BEAM
from benchmarks._timing import best_time, report, verdict
from model.bending import crack_width
from model.bending.strain_plane import reinforced_section
from model.sections import as_shapely
from model.types import Floats

ACCURACY, TARGET = 0.002, 30
MOMENTS, ANGLES = (
    grid.ravel()
    for grid in np.meshgrid(np.linspace(15e6, 60e6, 40), np.radians(np.linspace(0, 15, 25)))
)
CHECKED = slice(None, None, 37)


def peer_section(mesh_size: float) -> BeamSection:
    concrete = GenericMaterial(2400, Sargin(28, -0.002, -0.0035, k=1.05 * 30_000 * 0.002 / 28))
    steel = GenericMaterial(7850, ElasticPlastic(200_000, 500, eps_su=0.025))
    geometry = SurfaceGeometry(as_shapely(BENT_BEAM.section), concrete, concrete=True)
    for bar in BENT_BEAM.bars:
        geometry = add_reinforcement(geometry, (bar.x, bar.z), bar.diameter, steel)
    section = BeamSection(geometry, integrator="fiber", mesh_size=mesh_size)
    # Without this call the solver below meshes at its default size and ignores ours.
    section.section_calculator.integrate_strain_profile([0, 0, 0])
    return section


def peer(section: BeamSection, states: slice) -> Floats:
    """Steel strain and compressed depth, shape (2, states)."""
    planes = np.array(
        [
            section.section_calculator.calculate_strain_profile(
                0, -moment * np.cos(angle), moment * np.sin(angle)
            ).to_list()
            for moment, angle in zip(MOMENTS[states], ANGLES[states], strict=True)
        ]
    )
    bars = np.array([(1, bar.z, -bar.x) for bar in BENT_BEAM.bars])
    corners = np.array([(1, z, -x) for x, z in BENT_BEAM.section.outline])
    depth = -(planes @ corners.T).min(axis=1) / np.hypot(planes[:, 1], planes[:, 2])
    return np.array([(planes @ bars.T).max(axis=1), depth])


def ours() -> Floats:
    reinforced_section.cache_clear()
    result = crack_width(BENT_BEAM, MOMENTS, ANGLES)
    return np.array([result.steel_strain, result.compression_depth])


def main() -> None:
    exact = peer(peer_section(2e-5), CHECKED)
    # The peer gets the coarsest mesh that is accurate enough; meshing is not timed.
    for size in np.geomspace(0.01, 1e-4, 21):
        section = peer_section(size)
        error = np.abs(peer(section, CHECKED) / exact - 1).max()
        if error <= ACCURACY:
            break
    else:
        raise SystemExit("structuralcodes did not reach the accuracy on any mesh tried")
    peer_time = best_time(partial(peer, section, slice(None)), repeats=2) / len(MOMENTS)
    our_time = best_time(ours, repeats=10) / len(MOMENTS)
    report(f"structuralcodes, mesh_size {size:.2g}, a state", peer_time, error)
    report("torsionlab, a state", our_time, np.abs(ours()[:, CHECKED] / exact - 1).max(), peer_time)
    verdict(peer_time / our_time, TARGET)


if __name__ == "__main__":
    main()
