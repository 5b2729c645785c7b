"""A beam: its section, materials, bars, stirrups and cracks, in N, mm and MPa."""

import math
from dataclasses import dataclass

import numpy as np

from model.errors import ModelError, require_positive
from model.messages import msg
from model.sections import ROUNDING, Section, geometry
from model.types import Floats


def shear_modulus(modulus: float, poisson: float) -> float:
    """G of an isotropic material, in the unit of `modulus`."""
    return modulus / (2 * (1 + poisson))


def modulus_from_strength(strength: float) -> float:
    """Ec from the mean cylinder strength, both in MPa (EN 1992-1-1, table 3.1)."""
    return 22e3 * (strength / 10) ** 0.3


def tensile_from_strength(strength: float) -> float:
    """fct from the mean cylinder strength, both in MPa (EN 1992-1-1, table 3.1).

    The table's fck = fc - 8 would vanish for very weak concrete, so it is at least fc / 3 (ours).
    """
    if strength > 58:
        return 2.12 * math.log(1 + strength / 10)
    return 0.3 * max(strength - 8, strength / 3) ** (2 / 3)


def peak_strain_from_strength(strength: float) -> float:
    """eps_c1 from the mean cylinder strength in MPa (EN 1992-1-1, table 3.1)."""
    return min(0.7 * strength**0.31, 2.8) / 1000


def _check_poisson(poisson: float) -> None:
    if not 0 <= poisson < 0.5:
        raise ModelError(msg("Poisson's ratio must be at least 0 and below 0.5, not {:g}", poisson))


@dataclass(frozen=True)
class Bar:
    """A longitudinal bar, placed by its centre."""

    x: float
    z: float
    diameter: float

    def __post_init__(self) -> None:
        require_positive(bar_diameter=self.diameter)
        if not (math.isfinite(self.x) and math.isfinite(self.z)):
            raise ModelError(msg("a bar's x and z must be finite"))

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class Concrete:
    """Concrete. The strengths are needed only for strength and crack width."""

    modulus: float
    poisson: float = 0.2
    compressive_strength: float | None = None
    tensile_strength: float | None = None
    peak_strain: float | None = None

    def __post_init__(self) -> None:
        require_positive(
            modulus=self.modulus,
            compressive_strength=self.compressive_strength,
            tensile_strength=self.tensile_strength,
            peak_strain=self.peak_strain,
        )
        _check_poisson(self.poisson)

    @property
    def shear_modulus(self) -> float:
        return shear_modulus(self.modulus, self.poisson)


@dataclass(frozen=True)
class Steel:
    """The steel of all the bars."""

    modulus: float = 200e3
    poisson: float = 0.3
    ribbed: bool = True
    yield_strength: float | None = None
    yield_force: float | None = None
    """All the bars' area times their yield strength, in N, where they are not listed."""

    def __post_init__(self) -> None:
        require_positive(
            steel_modulus=self.modulus,
            yield_strength=self.yield_strength,
            yield_force=self.yield_force,
        )
        _check_poisson(self.poisson)

    @property
    def shear_modulus(self) -> float:
        return shear_modulus(self.modulus, self.poisson)


USUAL_HOOP = 8.0
"""The diameter, in mm, that places a hoop under its cover where its own is not known."""


@dataclass(frozen=True)
class Stirrups:
    """Closed hoops. `width` and `height` are of the centre line; a round hoop's are equal."""

    yield_force: float
    """One leg's area times its yield strength, over the spacing, in N/mm."""
    yield_strength: float | None
    width: float
    height: float
    diameter: float | None = None
    spacing: float | None = None
    size_assumed: bool = False
    """Whether the centre line was found from the cover with `USUAL_HOOP` for the diameter."""

    def __post_init__(self) -> None:
        require_positive(
            yield_force=self.yield_force,
            yield_strength=self.yield_strength,
            width=self.width,
            height=self.height,
            diameter=self.diameter,
            spacing=self.spacing,
        )


def hoop_from_cover(section: Section, cover: float, diameter: float) -> tuple[float, float]:
    """The width and height of a hoop's centre line under a clear cover. It is in a tee's web."""
    width = min((layer.width for layer in section.layers), default=section.width)
    inset = 2 * cover + diameter
    if inset + diameter >= min(width, section.height):
        raise ModelError(
            msg(
                "a cover of {:g} mm leaves no room for a hoop in {:g} x {:g} mm of concrete",
                cover,
                width,
                section.height,
            )
        )
    return width - inset, section.height - inset


def hooped_size(section: Section, stirrups: Stirrups) -> tuple[float, float]:
    """The width and height of the concrete that a hoop is in: a web or a flange, if there is one.

    A hoop that lies outside the concrete, wholly or in part, is refused.
    """
    layers, bar = section.layers, stirrups.diameter or 0.0
    runs = [layers[low:high] for high in range(len(layers) + 1) for low in range(high)]
    spans = [(min(part.width for part in run), run[-1].top - run[0].bottom) for run in runs]
    spans = spans or [(section.width, section.height)]
    # A web runs on through the flanges, so only the tallest rectangle of each width counts.
    sizes = list(dict(sorted(spans)).items())
    hoop = msg("the hoop's centre line ({:g} x {:g} mm)", stirrups.width, stirrups.height)
    rooms = {(w, h): min(w - stirrups.width, h - stirrups.height) for w, h in sizes}
    fitting = [size for size, room in rooms.items() if room > max(bar - ROUNDING, ROUNDING)]
    if not fitting:
        raise ModelError(
            msg(
                "{} puts the hoop outside the section, wholly or in part: the concrete is "
                "{:g} x {:g} mm",
                hoop,
                *max(rooms, key=rooms.__getitem__),
            )
        )
    width, height = min(fitting, key=sum)
    if section.is_round and abs(stirrups.width - stirrups.height) > ROUNDING:
        raise ModelError(msg("{} must be as wide as it is high in a round section", hoop))
    depth = max(width - stirrups.width, height - stirrups.height) / 2
    if section.wall and depth + bar / 2 > section.wall + ROUNDING:
        raise ModelError(
            msg(
                "{} puts the hoop in the hole, outside the section: the wall is {:g} mm thick",
                hoop,
                section.wall,
            )
        )
    return width, height


@dataclass(frozen=True)
class Cracks:
    """Normal cracks: the heights above the soffit of a block's two, and their spacing."""

    heights: tuple[float, float]
    spacing: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "heights", tuple(map(float, self.heights)))
        require_positive(crack_spacing=self.spacing)
        if len(self.heights) != 2:
            raise ModelError(msg("a block has two crack heights, not {}", len(self.heights)))
        for height in self.heights:
            if not 0 <= height < math.inf:
                raise ModelError(msg("a crack's height must be zero or more, not {:g} mm", height))


@dataclass(frozen=True)
class Beam:
    """A prismatic beam. `cover` is the clear cover; see `covers` for its default."""

    section: Section
    concrete: Concrete
    bars: tuple[Bar, ...] = ()
    steel: Steel = Steel()
    cracks: Cracks | None = None
    cover: float | None = None
    stirrups: Stirrups | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "bars", tuple(self.bars))
        require_positive(cover=self.cover)
        if not self.section.outline and (self.bars or self.cracks):
            raise ModelError(
                msg("a section given only by its torsion constant takes no bars or cracks")
            )
        if self.bars:
            self._check_bars()
        if self.stirrups:
            if not self.section.outline:
                raise ModelError(msg("stirrups need the section's shape"))
            hooped_size(self.section, self.stirrups)
        if self.cracks and max(self.cracks.heights) >= self.section.height - ROUNDING:
            raise ModelError(
                msg(
                    "a crack {:g} mm high leaves no concrete in a section {:g} mm high",
                    max(self.cracks.heights),
                    self.section.height,
                )
            )

    def _check_bars(self) -> None:
        centres = np.array([(bar.x, bar.z) for bar in self.bars], dtype=float)
        radii = np.array([bar.diameter / 2 for bar in self.bars])
        outside = np.flatnonzero(_clearances(self.section, centres) < radii - ROUNDING)
        if outside.size:
            bar = self.bars[outside[0]]
            raise ModelError(
                msg(
                    "bar {} (x = {:g} mm, z = {:g} mm, diameter {:g} mm) lies wholly or "
                    "partly outside the section",
                    int(outside[0]) + 1,
                    bar.x,
                    bar.z,
                    bar.diameter,
                )
            )
        if pair := _overlap(centres, radii):
            raise ModelError(msg("bars {} and {} overlap", pair[0] + 1, pair[1] + 1))

    @property
    def bars_yield_force(self) -> float | None:
        """All the bars' area times their yield strength, in N; None where it is not known."""
        listed = sum(bar.area for bar in self.bars) * (self.steel.yield_strength or 0.0)
        return self.steel.yield_force or listed or None

    @property
    def covers(self) -> list[float]:
        """For each bar, `cover` if given, or else the least concrete between it and a face."""
        return [
            self.cover or self.section.clearance(bar.x, bar.z) - bar.diameter / 2
            for bar in self.bars
        ]


def _clearances(section: Section, points: Floats) -> Floats:
    """`Section.clearance` of many points."""
    if section.is_round:
        return np.array([section.clearance(x, z) for x, z in points.tolist()])
    distance = geometry.distance_to_edge(section.rings, points)
    return np.where(geometry.contains(section.rings, points), distance, -distance)


def _overlap(centres: Floats, radii: Floats) -> list[int] | None:
    """Two circles that overlap, if any do: in sorted order, only near neighbours can."""
    axis = int(np.ptp(centres, axis=0).argmax())
    order = np.argsort(centres[:, axis], kind="stable")
    along, across, radii = centres[order, axis], centres[order, 1 - axis], radii[order]
    for step in range(1, len(order)):
        gap = along[step:] - along[:-step]
        if gap.min() >= 2 * radii.max():
            break
        apart = np.hypot(gap, across[step:] - across[:-step])
        touching = np.flatnonzero(apart < radii[step:] + radii[:-step] - ROUNDING)
        if touching.size:
            return min(sorted(order[[index, index + step]].tolist()) for index in touching)
    return None
