"""How well landmarks are read from simulated curves of several shapes.

Run `python -m benchmarks.landmarks [CURVES]`. No measured curve is among them.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from labdata.checks import check_record
from labdata.records import Channel, Readings, Record
from labdata.reduction import landmarks, reduce_readings
from labdata.sheet import parse_sheet
from model.types import Floats

SHEET = """id = "T"
simulated = true
section = { shape = "rectangle", width = "200 mm", height = "400 mm" }
concrete = { modulus = "30 GPa" }
readings.files = ["T.csv"]
torque = { channel = "T" }
[[twist]]
length = "1 m"
"""
ANGLE = 'angle = "A"\n'
DIALS = """start = { gauges = ["D1", "D2"], spacing = "500 mm" }
end = { gauges = ["D3", "D4"], spacing = "500 mm" }
"""
#: G J of the sheet's beam by Saint-Venant, in N·mm², and its cracking torque, in N·mm.
STIFFNESS, CRACKING = 12_500 * 0.2287 * 400 * 200**3, 10e6

#: Twist against torque, both as multiples of those at cracking, given the peak and how many
#: times softer the cracked beam is.
Shape = Callable[[Floats, float, float], Floats]


def _bilinear(torque: Floats, peak: float, softer: float) -> Floats:
    return torque + (softer - 1) * np.maximum(torque - 1, 0)


def _parabola(torque: Floats, peak: float, softer: float) -> Floats:
    way = (torque - 1).clip(0) / (peak - 1)
    return np.minimum(torque, 1) + 2 * softer * (peak - 1) * (1 - np.sqrt((1 - way).clip(0)))


SHAPES: dict[str, Shape] = {
    "two lines": _bilinear,
    "three lines": lambda t, peak, softer: (
        _bilinear(t, peak, softer) + 4 * softer * (t - 0.2 - 0.8 * peak).clip(0)
    ),
    "a leap at cracking": lambda t, peak, softer: (
        _bilinear(t, peak, softer) + 2 * ((t - 1) * 1e3).clip(0, 1)
    ),
    "a parabola to the peak": _parabola,
    "tension stiffening": lambda t, peak, softer: (
        t + (softer - 1) * t * (1 - 1 / np.maximum(t, 1) ** 2)
    ),
    "a rounded knee": lambda t, peak, softer: (
        t + (softer - 1) * 0.03 * np.logaddexp(0, (t - 1) / 0.03)
    ),
    "soft before cracking": lambda t, peak, softer: (
        _bilinear(t, peak, softer) + 0.12 * np.minimum(t, 1) ** 3
    ),
}


@dataclass(frozen=True)
class Trial:
    """A simulated test, and its true torques and twists per length, row by row."""

    record: Record
    torque: Floats
    twist: Floats


def record_of(torque: Floats, twist: Floats, more: str = "", sway: Floats | None = None) -> Record:
    """A test with these torques and twists per length, read as an angle or by dials of 0.001 mm.

    For dials, `sway` has three rows: the rise of each station, and a turn of both, in mm at a dial.
    """
    turn, channels = twist * 1000, {"T": Channel(torque, "N*mm")}
    if sway is not None:
        for n, share in enumerate((0.1, -0.15, 0.7, -0.55)):
            moved = 500 * share * turn + sway[n // 2] + (-1) ** n * sway[2]
            channels[f"D{n + 1}"] = Channel(np.round(20 + moved, 3), "mm")
    else:
        channels["A"] = Channel(turn, "rad")
    sheet = parse_sheet(SHEET + (ANGLE if sway is None else DIALS) + more)
    readings = Readings("T.csv", [str(row) for row in range(len(torque))], channels)
    return Record(sheet, reduce_readings(sheet, readings))


def trial(shape: str, random: np.random.Generator, noise: float = 0.02, rows: int = 0) -> Trial:
    """A test of 10 to 25 stages, or of so many rows. A third go by steps of twist and then fall.

    The noise is a share of the twist at cracking. Half as much again is a share of each twist,
    and a fifth of it is a share of the cracking torque.
    """
    peak, softer = random.uniform(1.4, 3.2), random.uniform(3, 15)
    stages = rows or int(random.integers(10, 26))
    torque = np.linspace(0, peak, stages + 1)
    twist = SHAPES[shape](torque, peak, softer)
    if random.random() < 1 / 3:
        fine = np.linspace(0, peak, 4000)
        path = SHAPES[shape](fine, peak, softer)
        twist = path[-1] * 1.4 * np.linspace(0, 1, stages + 1) ** (1 if rows else 2)
        torque = np.interp(twist, path, fine) * (1 - 0.7 * (twist / path[-1] - 1).clip(0))
    errors = random.normal(0, noise, (3, stages + 1))
    read = twist * (1 + errors[0] / 2) + errors[1], torque + errors[2] / 5
    size = CRACKING / STIFFNESS
    # Once it has cracked, a beam turns about another centre, and by fits and starts.
    steps = np.diff(twist - np.minimum(twist, 1), prepend=0) * size * 1000 * 500
    shares = random.normal(0, 0.07, (3, 1)) + random.normal(0, 0.04, (3, stages + 1))
    sway = np.cumsum(steps * (shares + np.array([[0], [0], [0.1]])), axis=1)
    record = record_of(
        read[1] * CRACKING, read[0] * size, sway=sway if random.integers(2) else None
    )
    return Trial(record, torque * CRACKING, twist * size)


def within_one_stage(test: Trial) -> bool:
    """Whether the cracking torque that was found is off by no more than the step that holds it."""
    found, after = landmarks(test.record).cracking_torque, int(np.argmax(test.torque > CRACKING))
    step = np.diff(test.torque)[max(after - 2, 0) : after].max()
    return found is not None and bool(abs(found - CRACKING) <= step)


def straight_but_cut(stages: int, noise: float, random: np.random.Generator) -> bool:
    """Whether a straight curve is taken to bend. The noise is a share of its greatest twist."""
    torque = np.linspace(0, CRACKING, stages + 1)
    twist = (torque + random.normal(0, noise * CRACKING, stages + 1)) / STIFFNESS
    return record_of(torque, twist).service_end == "bend"


def main(curves: int = 300) -> None:
    print("shape | noise | within one stage | stiffness within 5 % | tests with a warning")
    for number, shape in enumerate(SHAPES):
        for noise in (0.005, 0.02, 0.05):
            random = np.random.default_rng([number, int(1000 * noise)])
            tests = [trial(shape, random, noise) for _ in range(curves)]
            slopes = [landmarks(test.record).uncracked_stiffness or 0.0 for test in tests]
            shares = (
                np.mean([within_one_stage(test) for test in tests]),
                np.mean(np.abs(np.array(slopes) / STIFFNESS - 1) < 0.05),
                np.mean([any(f.channel for f in check_record(test.record)) for test in tests]),
            )
            print(shape, f"{noise:.1%}", *(f"{share:.1%}" for share in shares), sep=" | ")
    print("stages of a straight curve | cut short at a noise of 1 % | of 4 %")
    for stages in (6, 10, 25):
        random = np.random.default_rng(stages)
        cut = [[straight_but_cut(stages, s, random) for _ in range(curves)] for s in (0.01, 0.04)]
        print(stages, *(f"{np.mean(each):.1%}" for each in cut), sep=" | ")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
