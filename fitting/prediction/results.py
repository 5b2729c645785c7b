"""Predictions as plain data, in N, mm, MPa and rad."""

from typing import Any, NotRequired, TypedDict


class DowelForce(TypedDict):
    """One bar's force along x and z."""

    x: float
    z: float
    knag: float | None
    capped: bool


class Prediction(TypedDict):
    """One beam under one torque, by one method."""

    id: str
    method: str
    radius: str
    torque: float
    torsion_constant: float
    uncracked_stiffness: float
    stiffness: float
    stiffness_ratio: float
    slip: float
    concrete_shear_force: float
    crack_rotation: float
    stiffness_low: float | None
    stiffness_high: float | None
    stiffness_ratio_low: float | None
    stiffness_ratio_high: float | None
    knag: float | None
    reference_length: float | None
    crack_spacing: float | None
    concrete_share: float | None
    mesh_error: float | None
    first_crack_torque: float | None
    failure_torque: float | None
    crack_height: list[float] | None
    dowel_forces: list[DowelForce]
    shares: dict[str, float]
    notes: list[str]
    elastic_torque: NotRequired[float]
    plastic_torque: NotRequired[float]
    dowel_caps: NotRequired[list[dict[str, float | None]]]
    #: With stirrups: each theory's peak torque and its details, and twists per length.
    theories: NotRequired[dict[str, float | None]]
    capacities: NotRequired[dict[str, dict[str, Any]]]
    curve: NotRequired[list[dict[str, float]]]
    twist: NotRequired[float | None]
    #: Where no method was asked for: the same by the solid model, if that suits the beam.
    solid: NotRequired["Prediction | None"]


class AllMethods(TypedDict):
    """The prediction of each method, or why it has none."""

    id: str
    methods: list[Prediction]
    not_applicable: dict[str, str]


class Sweep(TypedDict):
    """A row for each value and method: those two, `reason`, `notes` and each of `RESULTS`."""

    id: str
    sweep: str
    torque: float
    rows: list[dict]
    notes: list[str]
    #: The results to show.
    results: list[str]
    #: Where no method was asked for: the same by the solid model.
    solid: NotRequired["Sweep"]
