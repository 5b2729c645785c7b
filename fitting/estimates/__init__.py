"""A value with its interval and its verdict, and the calibration that holds them."""

from fitting.estimates.results import (
    AT_BOUND,
    BEYOND,
    CONFOUNDED,
    DETERMINED,
    FIXED,
    NO_EVIDENCE,
    SOLID_METHODS,
    UNDETERMINED,
    Calibration,
    CrossCheck,
    Estimate,
    ImpliedKnag,
    LinkPoint,
    MethodScore,
    Profile,
    WidthLink,
    calibration_from,
    label,
    no_evidence,
    strength_kind,
)
from fitting.estimates.verdicts import (
    REASONS,
    TITLES,
    factor_estimate,
    power_estimate,
    unreliable,
    variation_estimate,
)
from fitting.estimates.widths import (
    relative_widths,
    skew_allowance,
    stages,
    variation_from_widths,
    variation_interval,
)
