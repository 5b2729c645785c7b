"""The mixed model of a campaign's twist, slip and prism observations.

An observation is the uncracked beam's compliance plus what its cracks add, as a multiple of the
nominal uncracked compliance. The modulus scatters between specimens and the compliance between
cracks; bases, slip gauges and prisms each have a scatter of their own beside the reading noise.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fitting.estimates import label
from fitting.mixed_model import MixedModel, design_of, refit
from fitting.settings import Settings, group_of
from fitting.twist.evidence import Specimen
from fitting.twist.surface import Grid, height_variance
from model.normal_cracks import respond
from model.types import Floats

#: For each component of scatter: the coefficient of variation to start from, and the largest.
SCATTERS = {
    "modulus": (0.04, 1.0),
    "crack": (0.3, 2.0),
    "base": (0.005, 1.0),
    "slip": (0.05, 1.0),
    "prism": (0.02, 1.0),
}
#: Where the search starts; the published values, and a Knag in the middle of its range.
STARTS = {"angle": np.pi / 4, "knag": 0.2, "bearing_factor": 1.0, "modulus_factor": 1.0}


@dataclass(frozen=True)
class Parameter:
    name: str
    group: str | None = None

    @property
    def key(self) -> str:
        return label(self.name, self.group)


@dataclass(frozen=True)
class TwistMean:
    """The observations' two parts, uncracked and cracks', from the coefficients' logarithms."""

    grid: Grid
    #: For each group, the series of its members' crack parts (term, member and observation).
    series: list[Floats]
    signs: Floats  # (s, i)
    uncracked: Floats  # (s, i)
    #: The specimens that share all their coefficients, and where those stand among the parameters.
    groups: list[tuple[np.ndarray, tuple[int, ...]]]

    def __call__(self, theta: Floats) -> tuple[Floats, Floats]:
        parts = np.zeros((2, len(theta), *self.signs.shape))
        slopes = np.zeros((2, *theta.shape, *self.signs.shape))
        for (members, columns), series in zip(self.groups, self.series, strict=True):
            terms = self.grid.terms(theta[:, list(columns)])
            logs = (terms.reshape(-1, len(series)) @ series).reshape(
                *terms.shape[:2], len(members), -1
            )
            cracks = self.signs[members] * np.exp(logs[0])
            parts[0][:, members], parts[1][:, members] = self.uncracked[members], cracks
            for axis, column in enumerate(columns):
                slopes[1, :, column][:, members] = cracks * logs[axis + 1]
                if self.grid.names[axis] == "modulus_factor":
                    whole = self.uncracked[members] * np.exp(-theta[:, column, None, None])
                    parts[0][:, members], slopes[0, :, column][:, members] = whole, -whole
        return parts, slopes


@dataclass(frozen=True)
class TwistModel:
    specimens: list[Specimen]
    parameters: list[Parameter]
    scatters: list[str]
    mixed: MixedModel
    start: Floats
    #: Which observations (s, i) are the twist of a base.
    twists: np.ndarray
    #: The sum of the logarithms of the units that the observations are counted in.
    log_units: float

    def index(self, scatter: str) -> int:
        """Where a component's variance stands among the parameters."""
        return len(self.parameters) + self.scatters.index(scatter)

    @property
    def freedom(self) -> int:
        """Degrees of freedom between specimens."""
        kinds = 1 + any(s.count("slip") and s.count("twist") for s in self.specimens)
        return len(self.specimens) - max(
            self.mixed.design.shape[-1] - (kinds - 1), bool(self.parameters)
        )

    def freedom_of(self, parameter: Parameter) -> int:
        """Degrees of freedom for one coefficient: those of its most informative specimens."""
        if self.freedom < 1:
            return self.freedom
        if parameter.name == "modulus_factor":  # best seen where no crack's rotation is in doubt
            best = [
                not s.cracked or s.count("slip") or s.count("prism", False) for s in self.specimens
            ]
            informative_specimens = sum(map(bool, best)) or len(self.specimens)
        else:
            informative_specimens = sum(bool(s.count("slip")) for s in self.specimens)
            informative_specimens = informative_specimens or sum(s.cracked for s in self.specimens)
        return max(1, min(self.freedom, informative_specimens - 1))


def _scatters(specimens: Sequence[Specimen]) -> list[str]:
    present = {
        "modulus": True,
        "crack": any(s.cracked for s in specimens),
        "base": any(s.count("twist", cracked=False) > 1 for s in specimens),
        "slip": any(s.count("slip") for s in specimens),
        "prism": any(s.count("prism", cracked=False) for s in specimens),
    }
    return [name for name, there in present.items() if there]


def _layout(
    specimens: Sequence[Specimen], settings: Settings
) -> tuple[Grid, list[Parameter], list[tuple[np.ndarray, tuple[int, ...]]]]:
    cracked = [s for s in specimens if s.cracked]
    names = [n for n in STARTS if settings.choice(n).free and (cracked or n == "modulus_factor")]
    ranges = [(settings.choice(name).low, settings.choice(name).high) for name in names]
    bounds = np.log(np.array(ranges, dtype=float)).reshape(-1, 2)

    def parameter(name: str, specimen: Specimen) -> Parameter:
        by = settings.choice(name).by
        member = specimen if specimen.cracked or name == "modulus_factor" else cracked[0]
        return Parameter(name, group_of(member.sheet, by))

    parameters = list(dict.fromkeys(parameter(name, s) for name in names for s in specimens))
    groups: dict[tuple[int, ...], list[int]] = {}
    for row, specimen in enumerate(specimens):
        groups.setdefault(
            tuple(parameters.index(parameter(n, specimen)) for n in names), []
        ).append(row)
    members = [(np.array(rows), columns) for columns, rows in groups.items()]
    return Grid(tuple(names), bounds[:, 0], bounds[:, 1]), parameters, members


def _with_height_scatter(model: TwistModel, settings: Settings) -> TwistModel:
    """Take a stated scatter of heights out of the cracks' own: 1 + V² = (1 + Vh²)(1 + Vw²).

    Its effect depends a little on the coefficients, so it is taken at a first fit's.
    """
    if not any(
        s.cracked and s.sheet.cracks and s.sheet.cracks.height_scatter for s in model.specimens
    ):
        return model
    mixed, crack = model.mixed, model.scatters.index("crack")
    first = np.exp(refit(mixed, model.start[None])[0][0])
    variance = np.zeros(len(model.specimens))
    for rows, columns in mixed.mean.groups:  # type: ignore[attr-defined]
        values = {model.parameters[p].name: float(first[p]) for p in columns}
        variance[rows] = [height_variance(model.specimens[row], settings, values) for row in rows]
    sharing, known = mixed.sharing.copy(), np.zeros((len(model.scatters), len(variance)))
    sharing[crack] *= 1 + variance[:, None, None]
    known[crack] = variance / (1 + variance)
    return replace(model, mixed=replace(mixed, sharing=sharing, known=known))


def build(specimens: Sequence[Specimen], settings: Settings) -> TwistModel:
    """The model of these specimens under these settings."""
    grid, parameters, groups = _layout(specimens, settings)
    shape = (len(specimens), max(len(s.observations) for s in specimens))
    observed, signs = np.zeros(shape), np.zeros(shape)
    series, log_units = np.zeros((grid.size, *shape)), 0.0
    kinds = np.full(shape, "", dtype="U5")
    noise, shared = np.tile(np.eye(shape[1]), (shape[0], 1, 1)), np.zeros((*shape, shape[1]))
    for row, specimen in enumerate(specimens):
        seen, used = specimen.observations, slice(len(specimen.observations))
        whole = replace(specimen.beam, cracks=None)
        nominal = respond(whole, 0.0, settings.method, options=settings.options)
        stiffness, height = float(nominal.uncracked_stiffness), specimen.beam.section.height
        units = {"prism": 1.0, "slip": height**2 / stiffness}
        unit = np.array([units.get(o.kind, o.length / stiffness) for o in seen])
        errors = np.array([o.error for o in seen]) / unit
        observed[row, used] = [o.value for o in seen] / unit
        kinds[row, used] = [o.kind for o in seen]
        noise[row, used, used] = np.outer(errors, errors) * specimen.correlation
        shared[row, used, used] = specimen.shared_cracks
        series[:, row, used], signs[row, used] = grid.tabulate(specimen, settings)
        series[0, row, used] -= np.log(unit)
        log_units += float(np.log(unit).sum())
    fixed_modulus = settings.choice("modulus_factor").value or 1.0
    mean = TwistMean(
        grid,
        [series[:, rows].reshape(grid.size, -1).copy() for rows, _ in groups],
        signs,
        np.isin(kinds, ("twist", "prism")) / fixed_modulus,
        groups,
    )

    axes = [grid.names.index(parameter.name) for parameter in parameters]
    low, high = grid.low[axes], grid.high[axes]
    margin = 0.05 * (high - low)
    start = np.clip(np.log([STARTS[p.name] for p in parameters]), low + margin, high - margin)
    # How much more than in proportion a softer concrete lets the cracks turn.
    softening = np.ones(shape)
    if "modulus_factor" in grid.names:
        parts, slopes = mean(start[None])
        moduli = [p for p, each in enumerate(parameters) if each.name == "modulus_factor"]
        softening = -slopes[1, 0, moduli].sum(axis=0) / np.where(signs, parts[1, 0], 1)
    zero, one, apart = np.zeros(shape), np.ones(shape), np.eye(shape[1]) * np.ones_like(shared)
    components = {
        "modulus": ((one, softening), np.ones_like(shared)),
        "crack": ((zero, one), shared),
        "base": ((kinds == "twist", zero), apart),
        "slip": ((zero, kinds == "slip"), apart),
        "prism": ((kinds == "prism", zero), apart),
    }
    scatters = _scatters(specimens)
    first, largest = np.array([SCATTERS[name] for name in scatters]).T ** 2
    mixed = MixedModel(
        observed,
        noise,
        mean,
        np.array([components[name][0] for name in scatters], dtype=float),
        np.array([components[name][1] for name in scatters]),
        design_of(mean, start),
        np.concatenate([low, np.zeros(len(scatters))]),
        np.concatenate([high, largest]),
    )
    model = TwistModel(
        list(specimens),
        parameters,
        scatters,
        mixed,
        np.concatenate([start, first]),
        kinds == "twist",
        log_units,
    )
    return _with_height_scatter(model, settings)
