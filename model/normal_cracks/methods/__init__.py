"""The torsion methods. Each is one module whose `solve` is a `model.crack.Solver`."""

from dataclasses import dataclass
from importlib import import_module

from model.normal_cracks.crack import Solver


@dataclass(frozen=True)
class Method:
    """A method's registry entry. Its module is imported on first use."""

    module: str
    summary: str
    rigid_section: bool
    """Whether the section keeps its shape, as in the papers' hand methods. Only these can take
    the torsion constant by rectangles."""

    @property
    def solve(self) -> Solver:
        return import_module(f"{__name__}.{self.module}").solve


METHODS = {
    "knag": Method("knag", "a rigid section on dowels softened by Knag", True),
    "stepped": Method("stepped", "force method on a beam of stepped depth", True),
    "two-tee": Method("two_tee", "force method on an I-section cut into two tees", True),
    "rods": Method("rods", "force method on a frame of rods", False),
    "slip-lines": Method("slip_lines", "force method on lines drawn through solid models", False),
    "solid": Method("solid", "force method on a 3D finite-element model", False),
}
