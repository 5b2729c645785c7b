"""From a torsion test's readings to calibrated coefficients and a test-against-theory report.

Each function returns what its command prints with --json: plain data in N, mm, MPa and rad.
A function is loaded when it is first used, so that importing the package is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from torsionlab import _shadowing

_shadowing.check()

from labdata.errors import InputError  # noqa: E402

if TYPE_CHECKING:
    from torsionlab.api import (
        calibrate,
        compare,
        crack_width,
        formula,
        inspect,
        pack,
        plan,
        predict,
        run,
        sweep,
    )

__all__ = [
    "InputError",
    "calibrate",
    "compare",
    "crack_width",
    "formula",
    "inspect",
    "pack",
    "plan",
    "predict",
    "run",
    "sweep",
]


def __getattr__(name: str) -> Any:
    if name not in (*__all__, "api"):
        raise AttributeError(f"module 'torsionlab' has no attribute {name!r}")
    module = import_module("torsionlab.files" if name == "inspect" else "torsionlab.api")
    return module if name == "api" else getattr(module, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
