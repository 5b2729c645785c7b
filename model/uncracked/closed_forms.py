"""Saint-Venant's solutions for rectangles and round sections, in mm."""

import numpy as np

_ODD = np.arange(1, 400, 2, dtype=float)


def rectangle_constant(width: float, height: float) -> float:
    """J of a rectangle, in mm⁴, by Saint-Venant's series."""
    short, long = sorted((width, height))
    series = (np.tanh(_ODD * np.pi * long / (2 * short)) / _ODD**5).sum()
    return float(long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series))


def rectangle_warping_constant(width: float, height: float) -> float:
    """Iw of a rectangle, in mm⁶: the integral of the warping's square, term by term."""
    short, long = sorted((width, height))
    ratio = _ODD * np.pi * long / (2 * short)
    tanh = np.tanh(ratio)
    series = ((3 * tanh - ratio * (3 - tanh**2)) / _ODD**7).sum()
    return float((short * long) ** 3 / 144 + 32 * short**6 / np.pi**7 * series)


def rectangle_modulus(width: float, height: float) -> float:
    """Torque per peak elastic shear stress of a rectangle, in mm³."""
    short, long = sorted((width, height))
    decay = np.exp(-_ODD * np.pi * long / (2 * short))
    series = (2 * decay / (1 + decay**2) / _ODD**2).sum()
    return float(rectangle_constant(width, height) / (short * (1 - 8 / np.pi**2 * series)))


def rectangle_plastic_modulus(width: float, height: float) -> float:
    """Torque per shear stress of a fully plastic rectangle, in mm³."""
    short, long = sorted((width, height))
    return short**2 * (3 * long - short) / 6


def round_constant(diameter: float, bore: float) -> float:
    """J of a circle or a tube, in mm⁴."""
    return np.pi * (diameter**4 - bore**4) / 32


def round_plastic_modulus(diameter: float, bore: float) -> float:
    """Torque per shear stress of a fully plastic circle or tube, in mm³."""
    return np.pi * (diameter**3 - bore**3) / 12
