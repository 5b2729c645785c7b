"""What the mechanics refuses, and why."""

import math

from model.messages import msg


class ModelError(ValueError):
    """A beam, load or coefficient that cannot be right."""


class NotApplicable(ModelError):
    """A method does not suit this beam, or needs a material property that is not given."""


class BeyondCapacity(ModelError):
    """A bending moment that the section cannot carry. `capacity` is in N·mm."""

    def __init__(self, message: str, capacity: float) -> None:
        super().__init__(message)
        self.capacity = capacity

    def __reduce__(self) -> tuple[type, tuple[str, float]]:
        return type(self), (str(self), self.capacity)


def require_positive(**values: float | None) -> None:
    """Refuse any value that is given but is not a finite number above zero."""
    for name, value in values.items():
        if value is not None and not (math.isfinite(value) and value > 0):
            raise ModelError(
                msg("the {} must be above zero, not {:g}", name.replace("_", " "), value)
            )


def required(value: float | None, field: str, purpose: str) -> float:
    """An optional material property that `purpose` cannot do without."""
    if value is None:
        raise NotApplicable(msg("{} needs {}, which is not given", purpose, field))
    return value
