"""Theory for one sheet's beam: at one torque, over a sweep, and the width of its cracks."""

from torsionlab.theory.choice import Theory
from torsionlab.theory.one_beam import applied_torque, predict
from torsionlab.theory.sweeps import sweep
from torsionlab.theory.widths import crack_width
