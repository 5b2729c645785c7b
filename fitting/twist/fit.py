"""The twist model's estimates, with their intervals and verdicts."""

from dataclasses import dataclass, replace

import numpy as np

from fitting.estimates import (
    BEYOND,
    CONFOUNDED,
    DETERMINED,
    REASONS,
    TITLES,
    UNDETERMINED,
    Estimate,
    Profile,
    factor_estimate,
    no_evidence,
    skew_allowance,
    unreliable,
    variation_estimate,
)
from fitting.mixed_model import Trace, best_fit, covariance, cutoff, profile
from fitting.twist.misfit import misfit
from fitting.twist.model import TwistModel
from model.messages import msg, sentences
from model.types import Floats

#: Two estimates are confounded when their errors correlate more closely than this.
CONFOUNDING = 0.8


@dataclass(frozen=True)
class TwistFit:
    model: TwistModel
    best: Floats
    estimates: dict[str, Estimate]
    from_twist: Estimate
    profiles: dict[str, Profile]
    #: Whether the data ask for more than the method can give.
    unfit: bool

    @property
    def scatter(self) -> dict[str, float]:
        """Each component's coefficient of variation; the cracks' with that of their heights."""
        model = self.model
        variances = {name: self.best[model.index(name)] for name in model.scatters}
        if (known := model.mixed.known) is not None:
            share = known[
                model.scatters.index("crack"), [s.cracked for s in model.specimens]
            ].mean()
            variances["crack"] = (variances["crack"] + share) / (1 - share)
        return {name: float(np.sqrt(variance)) for name, variance in variances.items()}

    @property
    def information_criterion(self) -> float:
        """Akaike's, in units that fits of the same observations by other methods share."""
        model = self.model
        return model.mixed.full_deviance(self.best) + 2 * model.log_units + 2 * len(self.best)

    @property
    def covariance(self) -> dict[str, dict[str, float]]:
        keys = [parameter.key for parameter in self.model.parameters]
        rows = covariance(self.model.mixed, self.best).tolist()
        return {
            key: dict(zip(keys, row, strict=False)) for key, row in zip(keys, rows, strict=False)
        }


def _controls(model: TwistModel) -> list[bool]:
    """For each specimen that shows the modulus alone, whether a cracked beam shares its batch."""
    batches = {s.sheet.batch for s in model.specimens if s.cracked}
    return [
        s.sheet.batch in batches or not batches
        for s in model.specimens
        if s.count("twist", False) or s.count("prism", False)
    ]


def _advice(model: TwistModel) -> list[str]:
    unslipped = any(s.cracked and not s.count("slip") for s in model.specimens)
    return ["controls"] * (sum(_controls(model)) < 3) + ["slip"] * unslipped


def _qualified(
    model: TwistModel, estimates: dict[str, Estimate], rivals: list[str | None]
) -> dict[str, Estimate]:
    """The estimates with what they owe to one another, and to controls of another concrete."""
    controls, qualified = _controls(model), {}
    loose = {p.name for p in model.parameters if estimates[p.key].verdict == CONFOUNDED}
    for parameter, rival in zip(model.parameters, rivals, strict=True):
        estimate = estimates[parameter.key]
        if estimate.verdict == DETERMINED and rival and rival in loose:
            reason = sentences(msg(REASONS["confounded"], TITLES[rival]), REASONS["ridge"])
            estimate = replace(estimate, reason=reason, verdict=CONFOUNDED, confounded_with=rival)
        if parameter.name != "modulus_factor" and controls and not any(controls):
            estimate = replace(estimate, reason=sentences(estimate.reason, REASONS["other batch"]))
        qualified[parameter.key] = estimate
    return qualified


def _rival(model: TwistModel, best: Floats, p: int) -> str | None:
    # At a bound a coefficient may have no effect left, so the design is judged mid-range too.
    means = model.mixed.means
    for at in (best, np.r_[model.start[:means], best[means:]]):
        matrix = covariance(model.mixed, at)
        links = np.abs(matrix[p]) / np.sqrt(matrix[p, p] * np.diag(matrix))
        others = [q for q, o in enumerate(model.parameters) if o.name != model.parameters[p].name]
        if others and links[others].max() > CONFOUNDING:
            return model.parameters[others[int(links[others].argmax())]].name
    return None


def _from_twist(model: TwistModel, best: Floats, trace: Trace | None, unfit: bool) -> Estimate:
    if trace is None:
        return no_evidence(REASONS["two bases"])
    value, low, high = (
        float(np.sqrt(v)) for v in (best[model.index("crack")], trace.low, trace.high)
    )
    if unfit:
        return Estimate(
            value,
            low,
            high,
            False,
            sentences(REASONS["misfit"], REASONS["other method"]),
            UNDETERMINED,
        )
    advice = _advice(model)
    found = variation_estimate(
        value, low, high, ["small share", *advice] if advice else ["more cracks"]
    )
    if found.identified and all(each.name == "modulus_factor" for each in model.parameters):
        return replace(found, reason=sentences(found.reason, REASONS["leans"]))
    return found


def _allowance(model: TwistModel, best: Floats, crack: int) -> float:
    """Cracks are skewed where the likelihood is normal, so their scatter is less sure than it says.

    That widens only the share of the uncertainty that comes from the scatter, not from the mean.
    """
    curvature = model.mixed.evaluate(best[None], np.ones((1, len(model.specimens))))[2][0]
    share = 2 / max(curvature[crack, crack] * covariance(model.mixed, best)[crack, crack], 2)
    return 1 + share * (skew_allowance(float(np.sqrt(best[crack]))) - 1)


def fit_twist(model: TwistModel, start: Floats | None = None) -> TwistFit:
    """Fit the model and profile each coefficient and the variation between cracks."""
    mixed = model.mixed
    best, deviance = best_fit(mixed, model.start if start is None else start)
    cutoffs = {p: cutoff(model.freedom_of(each)) for p, each in enumerate(model.parameters)}
    crack, within = -1, sum(max(s.count("twist") - 1, 0) for s in model.specimens)
    if within:
        crack = model.index("crack")
        cutoffs[crack] = cutoff(within) * _allowance(model, best, crack)
    best, deviance, traces = profile(mixed, best, deviance, cutoffs)

    estimates, profiles = {}, {}
    rivals = [_rival(model, best, p) for p in range(len(model.parameters))]
    for p, parameter in enumerate(model.parameters):
        value, low, high, *bounds = np.exp(
            [best[p], traces[p].low, traces[p].high, mixed.low[p], mixed.high[p]]
        ).tolist()
        estimates[parameter.key] = factor_estimate(
            parameter.name,
            (value, low, high),
            (bounds[0], bounds[1]),
            _advice(model),
            freedom=model.freedom,
            rival=rivals[p],
            beyond=misfit(model, best, deviance, p),
        )
    for p, trace in traces.items():
        if np.isfinite(cutoffs[p]):
            key = "from_twist" if p == crack else model.parameters[p].key
            values = np.sqrt(trace.values) if p == crack else np.exp(trace.values)
            profiles[key] = Profile(values.tolist(), trace.rise.tolist(), cutoffs[p])
    unfit = any(estimate.verdict == BEYOND for estimate in estimates.values())
    if all(parameter.name == "modulus_factor" for parameter in model.parameters):
        unfit = unfit or misfit(model, best, deviance, None) is not None
    if unfit:
        estimates = {key: unreliable(estimate) for key, estimate in estimates.items()}
    from_twist = _from_twist(model, best, traces.get(crack), unfit)
    return TwistFit(model, best, _qualified(model, estimates, rivals), from_twist, profiles, unfit)
