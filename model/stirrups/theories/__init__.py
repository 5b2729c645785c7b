"""The theories of strength. Each is one module that is a `Theory`."""

from typing import Protocol

from model.stirrups.hooped import Hooped, Peak
from model.stirrups.theories import aci, ec2, truss
from model.types import Floats


class Theory(Protocol):
    """Mean values, with no safety factor, for many beams at once."""

    def peak(self, beams: Hooped) -> Peak:
        """The strength. Its torque is NaN for a beam that lacks a value that the theory needs."""

    def cracking_torque(self, beams: Hooped, elastic: Floats) -> Floats:
        """The torque at the first inclined crack. `elastic` is the one at which stress is fct."""


THEORIES: dict[str, Theory] = {"truss": truss, "ec2": ec2, "aci": aci}
