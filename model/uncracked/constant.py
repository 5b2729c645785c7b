"""The torsion constant J, in mm⁴."""

from functools import lru_cache
from typing import NamedTuple

from model.errors import NotApplicable
from model.lazy import LazyModule
from model.memory import Kept
from model.messages import msg
from model.sections import Section, above
from model.settings import TORSION_CONSTANTS, require_choice
from model.uncracked.closed_forms import rectangle_constant, round_constant

elastic = LazyModule("model.uncracked.elastic")


class Constants(NamedTuple):
    """J in mm⁴ and Iw in mm⁶."""

    torsion: float
    warping: float


@Kept
def meshed_constants(section: Section) -> Constants:
    """The constants of any outline, by finite elements."""
    solution = elastic.solve(section)
    return Constants(solution.constant, solution.warping_constant)


@lru_cache(maxsize=4096)
def torsion_constant(section: Section, kind: str = "exact") -> float:
    """Saint-Venant's J (`exact`), or the papers' sum over flanges and web (`rectangles`)."""
    require_choice("torsion constant", kind, TORSION_CONSTANTS)
    if section.given_constant is not None:
        return section.given_constant
    if section.is_round:
        return round_constant(section.height, section.bore)
    if len(section.layers) == 1 or (section.layers and kind == "rectangles"):
        return sum(rectangle_constant(layer.width, layer.thickness) for layer in section.layers)
    if kind == "rectangles":
        raise NotApplicable(
            msg(
                "the torsion constant by rectangles suits only a rectangle, a tee or an "
                "I-section; use the exact one"
            )
        )
    return meshed_constants(section).torsion


@lru_cache(maxsize=4096)
def constant_above(section: Section, level: float, kind: str) -> float:
    """J of the concrete that lies more than `level` mm above the soffit."""
    return sum(torsion_constant(piece, kind) for piece in above(section, level))
