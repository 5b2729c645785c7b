"""Each rig twists a 20 mm bar, 1 m long, by 0.01 rad at 10 N·m. Its readings are worked by hand."""

import numpy as np
import pytest

from labdata.errors import InputError
from labdata.reduction import reduce_readings, stiffness
from labdata.sheet import parse_sheet
from tests.support import readings_of

STEP = np.arange(6.0)
TORQUE, ANGLE = 'channel = "T"', 'angle = "A"'
#: The shear strain at the surface is the radius times the twist per length: 100 µm/m a step.
RIGS = [
    ('channel = "P", arm = "250 mm", couple = true', ANGLE, {"P": (20 * STEP, "N")}),
    (
        'channel = "P", arm = "250 mm", couple = "Q"',
        ANGLE,
        {"P": (25 * STEP, "N"), "Q": (-0.015 * STEP, "kN")},
    ),
    ('channel = "P", arm = "250 mm", lever_ratio = 5', ANGLE, {"P": (8 * STEP, "N")}),
    (
        TORQUE,
        'end = { gauges = "S", mirror_distance = "2 m" }',
        {"S": (30 + 200 * np.tan(0.02 * STEP), "cm")},
    ),
    *(
        (TORQUE, f'strain = {{ channel = "E", reads = "{reads}" }}', {"E": (size * STEP, unit)})
        for reads, size, unit in [
            ("shear", 100, "µm/m"),
            ("shear", 0.01, "%"),
            ("45 deg", 50, "µε"),
            ("half bridge", 100, "microstrain"),
            ("full bridge", 200, "um/m"),
        ]
    ),
]


def sheet(torque, base, section='shape = "circle", diameter = "20 mm"'):
    return parse_sheet(
        f'id = "T"\nsection = {{ {section} }}\nmaterial.shear_modulus = "64 GPa"\n'
        f'readings.files = "x"\ntorque = {{ {torque} }}\n[[twist]]\nlength = "1 m"\n{base}'
    )


@pytest.mark.parametrize(("torque", "base", "columns"), RIGS)
def test_a_rig_needs_no_arithmetic(torque, base, columns):
    described = sheet(torque, base)
    readings = readings_of(T=(10 * STEP, "N*m"), A=(0.01 * STEP, "rad"), **columns)
    curves = reduce_readings(described, readings)
    assert curves.torque == pytest.approx(1e4 * STEP)
    assert stiffness(curves, described.twist[0]) == pytest.approx(1e9)


@pytest.mark.parametrize(
    ("torque", "base", "place"),
    [
        ('channel = "P", couple = true', ANGLE, "torque.arm"),
        ('channel = "P", arm = "1 m", couple = "P"', ANGLE, "torque.couple"),
        (TORQUE, 'end = { gauges = ["S", "R"], mirror_distance = "2 m" }', "mirror_distance"),
        (TORQUE, 'strain = { channel = "E" }', "strain.reads"),
        (TORQUE, 'strain = { channel = "E", reads = "shear" }', "strain.radius"),
    ],
)
def test_a_rig_that_is_not_clear_is_refused(torque, base, place):
    with pytest.raises(InputError) as caught:
        sheet(torque, base, 'shape = "rectangle", width = "20 mm", height = "20 mm"')
    assert caught.value.place.endswith(place)
