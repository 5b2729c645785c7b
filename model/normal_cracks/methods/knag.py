"""The cracked section as a rigid body turning on its uncracked concrete and its dowels (A)."""

from dataclasses import dataclass

import numpy as np

from model.errors import ModelError, NotApplicable
from model.messages import msg
from model.normal_cracks.crack import Crack, CrackState, Loading, levers
from model.normal_cracks.dowels import bearing_compliance, knag_of
from model.settings import Coefficients, Options
from model.types import Floats
from model.uncracked import constant_above


@dataclass(frozen=True, eq=False)
class _RigidSection:
    """The section's centre of stiffness, dowel forces and torque shares at one Knag a bar."""

    centre: Floats
    forces: Floats
    shares: dict[str, Floats]
    concrete_shear: Floats


def solve(
    crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
) -> CrackState:
    """Dowel forces from the rigid section, and the crack's rotation from their slip (A 11, 12)."""
    if not crack.dowels:
        raise NotApplicable(
            msg(
                "the knag method needs a bar that crosses the crack ({:g} mm high): without one "
                "it gives the uncracked stiffness, which is wrong; use stepped or solid",
                crack.height,
            )
        )
    constant = constant_above(crack.beam.section, crack.height, options.torsion_constant)
    if loading.knag is None:
        knag = _computed_knag(crack, loading, constant, options.reference_length)
    else:
        knag = np.repeat(loading.knag[:, None], len(crack.dowels), axis=1)
    section = _turn(crack, loading, constant, knag)

    compliance = bearing_compliance(
        section.forces, crack.diameters[:, None], loading.modulus[:, None, None]
    )
    slips = 2 * loading.bearing_factor[:, None] * _length(compliance * section.forces)
    governing = slips.argmax(axis=1)
    slip = slips.max(axis=1)
    face_rotation = slip / _length(crack.centres[governing] - section.centre)
    at_bar = options.radius == "bar"
    return CrackState(
        rotation=face_rotation if at_bar else slip / (crack.beam.section.height / 2),
        forces=section.forces,
        slips=slips,
        knag=knag,
        capped=np.zeros(slips.shape, dtype=bool),
        shares=section.shares,
        concrete_shear=section.concrete_shear,
        movement=lambda x, z: face_rotation[:, None] * levers(np.array([x, z]), section.centre),
        notes=_notes(loading, options),
    )


def _turn(crack: Crack, loading: Loading, constant: float, knag: Floats) -> _RigidSection:
    """The centre of stiffness (A 1), twist (A 9), forces (A 4, 8) and shares (A 18)."""
    steel, centroid = crack.beam.steel.shear_modulus, crack.uncracked_centroid
    concrete = loading.modulus / (2 * (1 + crack.beam.concrete.poisson))
    block = concrete * crack.uncracked_area
    bars = steel * np.pi * crack.diameters**2 / 4 * knag
    centre = (block[:, None] * centroid + bars @ crack.centres) / (block + bars.sum(axis=1))[
        :, None
    ]
    arms = levers(crack.centres, centre[:, None])
    terms = {
        "concrete_torsion": concrete * constant,
        "concrete_shear": block * _length(centroid - centre) ** 2,
        "bar_torsion": np.full(len(block), steel * np.pi * (crack.diameters**4).sum() / 32),
        "dowels": np.einsum("nb,nbc,nbc->n", bars, arms, arms),
    }
    twist = loading.torque / sum(terms.values())
    forces = (twist[:, None] * bars)[..., None] * np.abs(arms)
    shares = {name: twist * term for name, term in terms.items()}
    return _RigidSection(centre, forces, shares, twist * block * _length(centroid - centre))


def _computed_knag(crack: Crack, loading: Loading, constant: float, length: float) -> Floats:
    """The Knag of each bar that agrees with the force it draws (A 13-17)."""

    def implied(force: Floats) -> Floats:
        compliance = bearing_compliance(force, crack.diameters, loading.modulus[:, None])
        compliance = loading.bearing_factor[:, None] * compliance
        return knag_of(compliance, crack.diameters, crack.beam.steel.shear_modulus, length)

    knag = implied(np.zeros(1))
    for _ in range(200):
        change = np.log(implied(_length(_turn(crack, loading, constant, knag).forces)) / knag)
        # In logarithms the plain iteration has slopes in (-1, 0]; this damping centres them.
        knag = knag * np.exp(0.75 * change)
        if np.abs(change).max(initial=0) < 1e-12:
            return knag
    raise ModelError(msg("the iteration for Knag did not settle; give Knag a value"))


def _length(vectors: Floats) -> Floats:
    return np.sqrt(vectors[..., 0] ** 2 + vectors[..., 1] ** 2)


ROTATION = {
    "bar": msg("Rotation = slip / the distance to the most slipped bar."),
    "half-height": msg("Rotation = slip / half the height of the section."),
}


def _notes(loading: Loading, options: Options) -> tuple[str, ...]:
    radius = ROTATION[options.radius]
    if loading.knag is not None:
        return (radius,)
    length = msg("{:g} mm", options.reference_length)
    return (
        msg("Knag is computed for a reference length of {}, and depends on it.", length),
        radius,
    )
