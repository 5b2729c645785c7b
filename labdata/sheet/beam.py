"""A sheet's tables as a beam for the mechanics."""

from dataclasses import replace
from functools import lru_cache

from labdata.sheet.materials import ConcreteKeys, MaterialKeys, SteelKeys, StirrupKeys
from labdata.sheet.specimen import CrackKeys, SectionKeys
from model.beam import Beam, Cracks
from model.bending import crack_width
from model.errors import ModelError
from model.messages import msg


def _cracks(keys: CrackKeys, uncracked: Beam) -> Cracks:
    heights, spacing = keys.height, keys.spacing
    if not heights or spacing is None:
        assert keys.moment is not None
        state = crack_width(uncracked, keys.moment, keys.angle)
        if keys.moment <= float(state.cracking_moment):
            cracking = float(state.cracking_moment) / 1e6
            raise ModelError(
                msg("this moment does not crack the beam; that takes {:.3g} kN·m", cracking)
            )
        heights = heights or (float(state.crack_height),)
        spacing = spacing or float(state.crack_spacing)
    return Cracks((heights[0], heights[-1]), spacing)


@lru_cache(maxsize=4096)  # a run asks for each test's beam dozens of times
def build_beam(
    section: SectionKeys,
    material: ConcreteKeys | MaterialKeys,
    steel: SteelKeys,
    stirrups: StirrupKeys | None,
    cracks: CrackKeys | None,
) -> Beam:
    """The beam that these tables describe."""
    shape = section.build()
    beam = Beam(
        shape,
        material.build(),
        section.build_bars(),
        steel.build(),
        cover=section.cover,
        stirrups=stirrups.build(shape, steel) if stirrups else None,
    )
    return replace(beam, cracks=_cracks(cracks, beam)) if cracks else beam
