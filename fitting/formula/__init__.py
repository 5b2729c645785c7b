"""A researcher's own formula: reading it, calibrating it on a table, and judging it."""

from fitting.formula.calibration import FormulaFit, calibrate_formula
from fitting.formula.expression import Formula, FormulaError, parse_formula
