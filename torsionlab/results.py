"""What the public functions return, in N, mm, MPa and rad. docs/commands.md explains the keys."""

from typing import Any, NotRequired, TypedDict

from fitting.comparison import ComparisonResult

Rows = list[dict[str, Any]]


class EstimateResult(TypedDict):
    """A value with its 95 % interval. Only the verdict "determined" makes it a finding."""

    value: float | None
    low: float | None
    high: float | None
    identified: bool
    reason: str
    verdict: str
    confounded_with: str | None
    open_end: str | None


class CrossCheckResult(TypedDict):
    """The dowels' own Knag by the solid model, beside the constant of the rigid section."""

    method: str
    bearing_factor: EstimateResult
    knag: EstimateResult
    rigid_knag: EstimateResult
    published_knag: float | None
    agrees: bool
    favoured: str | None
    criteria: dict[str, float]


class Variation(TypedDict):
    """The coefficient of variation of crack width."""

    from_widths: EstimateResult
    from_twist: EstimateResult


class TestResult(TypedDict):
    """One test of a campaign."""

    id: str
    series: str
    revision: int
    simulated: bool
    left_out: str | None
    peak_torque: float | None
    landmarks: dict[str, Any]
    #: The peak torque by each theory; None without stirrups, or where a theory does not suit.
    theories: dict[str, float | None]
    #: For each theory that suits: also its cracking torque, and what governs.
    capacities: dict[str, dict[str, Any]]
    #: The softened truss's whole curve, if the test has stirrups and readings.
    curve: Rows
    linear_limit: dict[str, Any] | None
    twist: Rows
    shear_modulus: float | None
    shares: dict[str, float]
    warnings: list[str]


class TheoryResult(ComparisonResult):
    """One theory against the tests. Its groups are the series, which `independent` counts."""

    mean_low: float | None
    mean_high: float | None
    trends: Rows


class Summary(TypedDict):
    """What `run` and `calibrate` return."""

    fit: int | None
    simulated: bool
    findings: list[str]
    outdated: list[str]
    notes: list[str]
    knag: EstimateResult
    cross_check: CrossCheckResult | None
    #: The whole calibration behind the cross-check, which `predict` uses.
    solid: dict[str, Any] | None
    crack_variation: Variation
    #: What `from_twist` is the variation of: "width", or only "compliance".
    twist_measures: str
    width_link: dict[str, Any] | None
    decisive: dict[str, str]
    gross: list[str]
    strength_of: str | None
    tested: list[dict[str, Any]]
    conventions: list[str]
    coefficients: dict[str, EstimateResult]
    scatter: dict[str, float]
    covariance: dict[str, dict[str, float]]
    influence: dict[str, dict[str, float]]
    freedom: int
    bootstrap: dict[str, list[float]]
    left_out: dict[str, str]
    settings: dict[str, Any]
    tests: list[TestResult]
    ranking: Rows
    implied_knag: Rows
    errors: Rows
    cov: Rows
    trends: Rows
    #: Measured over predicted peak torque, and cracking torque, of the beams with stirrups.
    theories: dict[str, TheoryResult | None]
    cracking_theories: dict[str, TheoryResult | None]
    strength: Rows
    widths: Rows
    comparisons: NotRequired[list[ComparisonResult]]


class CrackWidthResult(TypedDict):
    """What `crack_width` returns."""

    id: str
    moment: float
    angle: float
    neutral_axis_angle: float
    compression_depth: float
    steel_strain: float
    cracking_moment: float
    effective_area: float
    cover: float
    crack_spacing: float
    crack_height: float
    mean_width: float
    characteristic_width: float
    variation: float
    capacity: float
    #: By EN 1992-1-1: `crack_spacing`, `strain_difference` and `characteristic_width`.
    ec2: dict[str, float]
    notes: list[str]


class FormulaResult(TypedDict):
    """What `formula` returns."""

    measured: str
    formula: str
    series: str | None
    #: The formula with the fitted numbers in it.
    fitted_formula: str
    #: The names in the formula that are columns of the table.
    columns: list[str]
    coefficients: dict[str, EstimateResult]
    fitted: ComparisonResult
    #: None where no series, or no row, can be predicted without itself.
    left_out: ComparisonResult | None
    scatter: dict[str, float | None]
    #: The measured column's unit as written, and its size in N, mm, MPa and rad.
    unit: str | None
    unit_size: float
    rows: Rows
    warnings: list[str]


class PlanResult(TypedDict):
    """What `plan` returns."""

    assumptions: dict[str, float | None]
    main: str | None
    knag: EstimateResult
    cross_check: dict[str, EstimateResult] | None
    expected: dict[str, EstimateResult]
    additions: Rows
    left_out: dict[str, str]
