"""The specimens that decide an estimate by themselves."""

import numpy as np

from fitting.mixed_model import covariance
from fitting.settings import CRACK_COEFFICIENTS
from fitting.twist.fit import TwistFit

#: A specimen decides if the estimate's variance is this many times larger without it.
DECISIVE = 2.5
ONLY_CONTROL, MOST_EVIDENCE, MOVES_IT = "only control", "most evidence", "moves it"


def decisive(fit: TwistFit, influence: dict[str, dict[str, float]]) -> dict[str, str]:
    """Each specimen on which an identified coefficient of the cracks rests, and in which way."""
    model, found = fit.model, {}
    ids = [specimen.id for specimen in model.specimens]
    controls = [s.id for s in model.specimens if not s.cracked or s.count("prism", False)]
    variances = np.diag(covariance(model.mixed, fit.best))
    for p, parameter in enumerate(model.parameters):
        estimate = fit.estimates[parameter.key]
        if parameter.name not in CRACK_COEFFICIENTS or not estimate.identified:
            continue
        for test, values in influence.items():
            without = covariance(model.mixed, fit.best, np.array(ids) != test)[p, p]
            if not estimate.holds(values[parameter.key]):
                found[test] = MOVES_IT
            elif without > DECISIVE * variances[p]:
                found[test] = MOST_EVIDENCE
        if len(controls) == 1 and not any(s.count("slip") for s in model.specimens):
            found[controls[0]] = ONLY_CONTROL
    return found
