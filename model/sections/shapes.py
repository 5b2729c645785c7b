"""Cross-sections, in mm. x runs across from the middle, z up from the soffit."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from model.errors import ModelError, require_positive
from model.lazy import LazyModule
from model.messages import msg
from model.sections import geometry
from model.types import Point, Ring

shapely = LazyModule("shapely")

CIRCLE_SIDES = 128
CORE_SIDES = 24
MOST_CORES = 30
MANY_CORNERS = 300
ROUNDING = 1e-9
SHARP_TURN = math.radians(25)
"""A gentler turn of an outline is taken for part of a curve, and not for a corner."""


class Layer(NamedTuple):
    """A rectangle centred on x = 0: a flange or the clear web."""

    width: float
    bottom: float
    top: float

    @property
    def thickness(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True)
class Section:
    """A cross-section. Build one with `rectangle`, `tee`, `i_section` and the others below."""

    shape: str
    outline: Ring = ()
    holes: tuple[Ring, ...] = ()
    layers: tuple[Layer, ...] = ()
    """From the soffit up, for a section that is a stack of rectangles."""
    wall: float | None = None
    given_constant: float | None = None

    @property
    def rings(self) -> tuple[Ring, ...]:
        return (self.outline, *self.holes)

    @cached_property
    def bottom(self) -> float:
        """The z of the soffit: zero, unless a polygon was drawn elsewhere."""
        return min((z for _, z in self.outline), default=0.0)

    @cached_property
    def top(self) -> float:
        return max((z for _, z in self.outline), default=0.0)

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @cached_property
    def width(self) -> float:
        across = [x for x, _ in self.outline] or [0.0]
        return max(across) - min(across)

    @property
    def is_round(self) -> bool:
        return self.shape in ("circle", "tube")

    @property
    def bore(self) -> float:
        """The inner diameter of a round section."""
        return self.height - 2 * self.wall if self.wall else 0.0

    @cached_property
    def wall_thickness(self) -> float:
        """Twice the area over the perimeter: a thin section's thickness, half a square's side."""
        return 2 * geometry.area(self.rings) / geometry.perimeter(self.rings)

    def clearance(self, x: float, z: float) -> float:
        """The distance from a point to the nearest face; negative outside the concrete."""
        if not self.outline:
            return -math.inf
        if self.is_round:
            radius = math.hypot(x, z - self.height / 2)
            return min(self.height / 2 - radius, radius - self.bore / 2 if self.wall else math.inf)
        distance = float(geometry.distance_to_edge(self.rings, (x, z)))
        return distance if geometry.contains(self.rings, (x, z)) else -distance

    def holds(self, x: float, z: float, diameter: float) -> bool:
        """Whether a bar lies wholly in the concrete."""
        return self.clearance(x, z) >= diameter / 2 - ROUNDING


def stack(shape: str, layers: Iterable[Layer]) -> Section:
    """A section of rectangles, listed from the soffit up."""
    layers = tuple(Layer(*map(float, layer)) for layer in layers)
    right = [(layer.width / 2, z) for layer in layers for z in (layer.bottom, layer.top)]
    right = list(dict.fromkeys(right))
    return Section(shape, (*right, *((-x, z) for x, z in reversed(right))), layers=layers)


def rectangle(width: float, height: float) -> Section:
    """A solid rectangle."""
    require_positive(width=width, height=height)
    return stack("rectangle", [Layer(width, 0, height)])


def tee(height: float, web: float, top_flange: tuple[float, float]) -> Section:
    """A tee. `web` is the web's thickness and the flange is (width, thickness)."""
    _check_flanges(height, web, top=top_flange)
    neck = height - top_flange[1]
    return stack("tee", [Layer(web, 0, neck), Layer(top_flange[0], neck, height)])


def i_section(
    height: float, web: float, top_flange: tuple[float, float], bottom_flange: tuple[float, float]
) -> Section:
    """An I-section. `web` is the web's thickness and each flange is (width, thickness)."""
    _check_flanges(height, web, top=top_flange, bottom=bottom_flange)
    foot, neck = bottom_flange[1], height - top_flange[1]
    lower, upper = Layer(bottom_flange[0], 0, foot), Layer(top_flange[0], neck, height)
    return stack("i", [lower, Layer(web, foot, neck), upper])


def box(width: float, height: float, wall: float) -> Section:
    """A hollow rectangle with walls of one thickness."""
    require_positive(width=width, height=height, wall=wall)
    if 2 * wall >= min(width, height):
        raise ModelError(
            msg("walls of {:g} mm leave no hole in a {:g} x {:g} mm box", wall, width, height)
        )
    hole = stack("rectangle", [Layer(width - 2 * wall, wall, height - wall)]).outline
    return Section("box", rectangle(width, height).outline, (hole[::-1],), wall=float(wall))


def hollow_core(
    width: float, height: float, cores: int, core_diameter: float, core_spacing: float | None = None
) -> Section:
    """A slab with a row of round cores at mid-height. By default all its webs are equally thick."""
    require_positive(
        width=width, height=height, core_diameter=core_diameter, core_spacing=core_spacing
    )
    if cores not in range(1, MOST_CORES + 1):
        raise ModelError(msg("a slab has from 1 to {} cores, not {:g}", MOST_CORES, cores))
    spacing = core_spacing or (width + core_diameter) / (cores + 1)
    # A polygon of the circle's area, with a flat side towards each web and each face.
    step = 2 * np.pi / CORE_SIDES
    radius = core_diameter / 2 * math.sqrt(step / math.sin(step))
    angles = -step * (np.arange(CORE_SIDES) + 0.5)
    ring = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    room = min(height, width - (cores - 1) * spacing, spacing if cores > 1 else width)
    if core_diameter >= room:
        raise ModelError(
            msg(
                "{:g} cores of {:g} mm, {:g} mm apart, leave no concrete between them or round "
                "them in a slab of {:g} x {:g} mm",
                cores,
                core_diameter,
                spacing,
                width,
                height,
            )
        )
    centres = [((index - (cores - 1) / 2) * spacing, height / 2) for index in range(int(cores))]
    holes = tuple(tuple(map(tuple, (ring + centre).round(9).tolist())) for centre in centres)
    return Section("hollow-core", rectangle(width, height).outline, holes)


def circle(diameter: float) -> Section:
    """A solid circle."""
    require_positive(diameter=diameter)
    return Section("circle", _round_ring(diameter / 2, diameter / 2))


def tube(diameter: float, wall: float) -> Section:
    """A circular tube of outer diameter `diameter`."""
    require_positive(diameter=diameter, wall=wall)
    if 2 * wall >= diameter:
        raise ModelError(
            msg("a wall of {:g} mm leaves no hole in a tube of {:g} mm", wall, diameter)
        )
    hole = _round_ring(diameter / 2 - wall, diameter / 2)
    return Section("tube", circle(diameter).outline, (hole[::-1],), wall=float(wall))


def polygon(outline: Iterable[Point], holes: Iterable[Iterable[Point]] = ()) -> Section:
    """Any simple polygon with holes. The corners may run either way round."""
    outer = _ring(outline, msg("the outline"), anticlockwise=True)
    inner = tuple(
        _ring(hole, msg("hole {}", n), anticlockwise=False) for n, hole in enumerate(holes, 1)
    )
    shape = shapely.Polygon(outer, inner)
    if not (shape.is_valid and shape.boundary.is_simple):
        raise ModelError(
            msg(
                "the polygon's edges cross or touch, or a hole is not inside the outline; list "
                "the corners in order round each boundary"
            )
        )
    return Section("polygon", outer, inner)


def given(torsion_constant: float) -> Section:
    """A section known only by its torsion constant, in mm⁴."""
    require_positive(torsion_constant=torsion_constant)
    return Section("given", given_constant=float(torsion_constant))


def between(section: Section, bottom: float, top: float) -> tuple[Section, ...]:
    """The separate pieces of a section that lie between two levels of z."""
    if bottom <= section.bottom and top >= section.top:
        return (section,)
    if section.layers:
        cut = [
            Layer(width, max(low, bottom), min(high, top)) for width, low, high in section.layers
        ]
        kept = [layer for layer in cut if layer.thickness > ROUNDING]
        return (stack("rectangle" if len(kept) == 1 else "polygon", kept),) if kept else ()
    across = [x for x, _ in section.outline]
    band = shapely.box(min(across) - 1, bottom, max(across) + 1, top)
    # Snapping keeps a cut that passes through a corner from leaving a hairline of concrete.
    cut_out = shapely.intersection(as_shapely(section), band, grid_size=1e-7)
    pieces = [piece for piece in shapely.get_parts(cut_out) if piece.area > 0]
    if not all(piece.boundary.is_simple for piece in pieces):
        # The cut grazes a hole. A single point of contact carries nothing, so open it.
        margin = 1e-5 * section.height
        return between(section, bottom + margin, top - margin if top < section.top else top)
    return tuple(map(_from_shapely, pieces))


def above(section: Section, crack_height: float) -> tuple[Section, ...]:
    """The pieces of concrete that a crack of this height leaves whole."""
    return between(section, section.bottom + crack_height, section.top)


def simplified(section: Section) -> Section:
    """A section with its curves redrawn to 1/2000 of its thickness, if it has very many corners."""
    if sum(map(len, section.rings)) <= MANY_CORNERS:
        return section
    return _from_shapely(as_shapely(section).simplify(section.wall_thickness / 2000))


def as_shapely(section: Section) -> Any:
    """The section as a shapely polygon."""
    return shapely.Polygon(section.outline, section.holes)


def _from_shapely(piece: Any) -> Section:
    holes = tuple(_ring(hole.coords, "a hole", anticlockwise=False) for hole in piece.interiors)
    return Section("polygon", _ring(piece.exterior.coords, "a cut", anticlockwise=True), holes)


def _check_flanges(height: float, web: float, **flanges: tuple[float, float]) -> None:
    require_positive(height=height, web=web)
    for name, (width, thickness) in flanges.items():
        require_positive(**{f"{name}_flange_width": width, f"{name}_flange_thickness": thickness})
        if width < web:
            raise ModelError(
                msg("the {} flange ({:g} mm) is narrower than the web ({:g} mm)", name, width, web)
            )
    total = sum(thickness for _, thickness in flanges.values())
    if total >= height:
        raise ModelError(
            msg("{:g} mm of flange leaves no web in a height of {:g} mm", total, height)
        )


def _round_ring(radius: float, centre: float) -> Ring:
    angles = np.linspace(0, 2 * np.pi, CIRCLE_SIDES, endpoint=False)
    directions = np.round([np.cos(angles), np.sin(angles)], 14).T.tolist()
    return tuple((radius * x, centre + radius * z) for x, z in directions)


def _ring(points: Iterable[Sequence[float]], name: str, *, anticlockwise: bool) -> Ring:
    corners = [(float(x), float(z)) for x, z in points]
    ring = tuple(p for p, q in zip(corners, corners[1:] + corners[:1], strict=True) if p != q)
    if len(ring) < 3 or not np.isfinite(ring).all():
        raise ModelError(msg("{} needs at least three different corners, all finite", name))
    return ring if (geometry.area([ring]) > 0) == anticlockwise else ring[::-1]
