"""A beam: its section, materials, bars and cracks, in N, mm and MPa."""

import math
from dataclasses import dataclass
from itertools import combinations

from model.errors import ModelError, require_positive
from model.messages import msg
from model.sections import ROUNDING, Section


def shear_modulus(modulus: float, poisson: float) -> float:
    """G of an isotropic material, in the unit of `modulus`."""
    return modulus / (2 * (1 + poisson))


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

    def __post_init__(self) -> None:
        require_positive(steel_modulus=self.modulus, yield_strength=self.yield_strength)
        _check_poisson(self.poisson)

    @property
    def shear_modulus(self) -> float:
        return shear_modulus(self.modulus, self.poisson)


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

    def __post_init__(self) -> None:
        object.__setattr__(self, "bars", tuple(self.bars))
        require_positive(cover=self.cover)
        if not self.section.outline and (self.bars or self.cracks):
            raise ModelError(
                msg("a section given only by its torsion constant takes no bars or cracks")
            )
        self._check_bars()
        if self.cracks and max(self.cracks.heights) >= self.section.height - ROUNDING:
            raise ModelError(
                msg(
                    "a crack {:g} mm high leaves no concrete in a section {:g} mm high",
                    max(self.cracks.heights),
                    self.section.height,
                )
            )

    def _check_bars(self) -> None:
        for number, bar in enumerate(self.bars, 1):
            if not self.section.holds(bar.x, bar.z, bar.diameter):
                raise ModelError(
                    msg(
                        "bar {} (x = {:g} mm, z = {:g} mm, diameter {:g} mm) lies wholly or "
                        "partly outside the section",
                        number,
                        bar.x,
                        bar.z,
                        bar.diameter,
                    )
                )
        for (first, a), (second, b) in combinations(enumerate(self.bars, 1), 2):
            if math.hypot(a.x - b.x, a.z - b.z) < (a.diameter + b.diameter) / 2 - ROUNDING:
                raise ModelError(msg("bars {} and {} overlap", first, second))

    @property
    def covers(self) -> list[float]:
        """For each bar, `cover` if given, or else the least concrete between it and a face."""
        return [
            self.cover or self.section.clearance(bar.x, bar.z) - bar.diameter / 2
            for bar in self.bars
        ]
