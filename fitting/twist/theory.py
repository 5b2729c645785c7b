"""Theory's twist of one gauge base: its own cracks, and a clamp that holds its warping."""

import math
from dataclasses import replace
from functools import cache

from labdata.sheet import Sheet, TwistKeys
from model.beam import Beam, Cracks
from model.normal_cracks import Response, respond
from model.settings import Coefficients, Options
from model.types import Floats
from model.uncracked import warping_length

#: Cracks of different heights, each with how many of a base's cracks it stands for.
CrackCounts = tuple[tuple[Cracks | None, float], ...]
#: Gauss and Hermite's three points for a normal scatter, in deviations, with their weights.
_NORMAL = ((-math.sqrt(3), 1 / 6), (0.0, 2 / 3), (math.sqrt(3), 1 / 6))
#: A scatter of heights takes no crack beyond this share of the section's height.
_HIGHEST = 0.9


def free_length(beam: Beam, base: TwistKeys) -> float:
    """The length of a free beam that twists as much as this base does beside its clamp, in mm.

    At y from a clamp, the twist per length is 1 - exp(-y / a) of the free one.
    """
    if base.clamp_distance is None or not (reach := warping_length(beam)):
        return base.length
    near, far = base.clamp_distance, base.clamp_distance + base.length
    return base.length - reach * (math.exp(-near / reach) - math.exp(-far / reach))


def scattered_cracks(sheet: Sheet, beam: Beam, count: int = 1) -> CrackCounts:
    """Cracks whose heights were not measured: the beam's own, spread by any stated scatter."""
    scatter, cracks = sheet.cracks and sheet.cracks.height_scatter, beam.cracks
    if not scatter or cracks is None:
        return ((cracks, count),)
    lowest = min((bar.z + bar.diameter for bar in beam.bars), default=0.0)
    highest = _HIGHEST * beam.section.height

    def moved(height: float, deviations: float) -> float:
        return min(max(height + deviations * scatter, min(lowest, height)), max(highest, height))

    one, other = cracks.heights
    return tuple(
        (replace(cracks, heights=(moved(one, at), moved(other, at))), count * weight)
        for at, weight in _NORMAL
    )


def cracks_of(sheet: Sheet, beam: Beam, base: TwistKeys) -> CrackCounts:
    """A base's cracks, each at its measured height where the sheet has that."""
    if not base.cracks or beam.cracks is None:
        return ()
    if base.crack_heights:
        return tuple((replace(beam.cracks, heights=(h, h)), 1) for h in base.crack_heights)
    return scattered_cracks(sheet, beam, base.cracks)


def base_twists(
    sheet: Sheet, torque: Floats, method: str, coefficients: Coefficients, options: Options
) -> list[Floats]:
    """The twist of each of a sheet's bases at these torques, in rad."""
    beam = sheet.beam()

    @cache
    def response(cracks: Cracks | None) -> Response:
        return respond(replace(beam, cracks=cracks), torque, method, coefficients, options)

    compliance = torque / response(None).uncracked_stiffness
    return [
        compliance * free_length(beam, base)
        + sum(n * response(cracks).crack_rotation for cracks, n in cracks_of(sheet, beam, base))
        for base in sheet.twist
    ]
