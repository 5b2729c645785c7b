"""A value with its interval and its verdict, and the calibration that holds them."""

from fitting.estimates.results import (
    AT_BOUND,
    BEYOND,
    CONFOUNDED,
    DETERMINED,
    FIXED,
    NO_EVIDENCE,
    UNDETERMINED,
    Calibration,
    Estimate,
    ImpliedKnag,
    MethodScore,
    Profile,
    calibration_from,
    label,
    no_evidence,
)
from fitting.estimates.verdicts import (
    REASONS,
    TITLES,
    factor_estimate,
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
