"""The example campaign: simulated tests patterned on the papers, and their published table."""

from dataclasses import replace
from importlib import resources
from pathlib import Path

import numpy as np

from fitting.planning import Truth, lognormal, simulate_readings, simulate_widths
from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Readings
from labdata.sheet import Sheet, parse_sheet
from model.bending import capacity
from model.messages import msg
from model.normal_cracks import strength
from model.settings import Coefficients
from model.types import Floats

#: The solid model makes the readings: a real beam is more like it than like the fitted method.
TRUTH = Truth(
    Coefficients(bearing_factor=2.0, modulus_factor=0.96),
    modulus_scatter=0.025,
    crack_variation=0.4,
    method="solid",
)
SEED = 2026
_TABLE = "i-beam-displacements.csv"
_BANNER = "SIMULATED readings: no beam was tested"
_RECTANGLE = 'shape = "rectangle"\nwidth = "100 mm"\nheight = "200 mm"'
_I_SECTION = """shape = "i"
height = "220 mm"
web = "30 mm"
top_flange = { width = "300 mm", thickness = "30 mm" }
bottom_flange = { width = "90 mm", thickness = "40 mm" }"""
_MATERIALS = """
[concrete]
modulus = "25 GPa"
compressive_strength = "28 MPa"
tensile_strength = "2.2 MPa"
peak_strain = 0.002

[steel]
yield_strength = "500 MPa"
"""
_SETTINGS = f"""\
# The tests here are simulated by the solid model, with a bearing factor of \
{TRUTH.coefficients.bearing_factor:g},
# a modulus factor of {TRUTH.coefficients.modulus_factor} and a crack-width variation of \
{TRUTH.crack_variation}.

[fit]
bootstrap = 1000
rank = true

# This table is not simulated: it is Table 1 of Azizov and Orlova (2020), New Technologies in
# Construction 38, 16-22, as printed. Both its columns are computed; neither is a measurement.
[[compare]]
title = "Published displacements, Lira over the stepped method (Azizov and Orlova 2020)"
table = "{_TABLE}"
measured = "lira"
predicted = "method"
"""


def _head(name: str, series: str) -> str:
    return f'# {_BANNER}.\nid = "{name}"\nseries = "{series}"\nsimulated = true\n\n[section]\n'


def torsion_sheet(
    name: str, i_section: bool, diameter: int, crack: int | None, slip: bool, bases: int = 3
) -> str:
    """The sheet of a beam with a chain of 300 mm gauge bases, each over one crack."""
    z, side = (20, 45) if i_section else (25, 50)
    bars = "".join(
        f'  {{ x = "{x} mm", z = "{z} mm", diameter = "{diameter} mm" }},\n' for x in (-25, 25)
    )
    series = ("I-beam" if i_section else "rectangle") + ("" if crack else " control")
    dials = [f"D{number + 1}" for number in range(2 * bases + 2)]
    text = (
        f"{_head(name, series)}{_I_SECTION if i_section else _RECTANGLE}\nbars = "
        f"[\n{bars}]\n{_MATERIALS}"
    )
    text += f'\n[cracks]\nheight = "{crack} mm"\nspacing = "300 mm"\n' if crack else ""
    text += f'\n[readings]\nfiles = ["{name}.csv"]\n\n[channels]\n'
    text += "".join(f'{dial} = {{ scale = "0.001 mm" }}\n' for dial in dials)
    text += 'Slip = { scale = "0.0001 mm" }\n' * slip
    text += '\n[torque]\nchannel = "Load"\narm = "500 mm"\n'
    for base in range(bases):
        text += (
            f'\n[[twist]]\nname = "B{base + 1}"\nlength = "300 mm"\ncracks = {int(bool(crack))}\n'
        )
        for key, first in (("start", 2 * base), ("end", 2 * base + 2)):
            text += (
                f"{key} = "
                f'{{ gauges = ["{dials[first]}", "{dials[first + 1]}"], spacing = "600 mm" }}\n'
            )
    return (
        text
        + (
            '\n[[slip]]\nchannel = "Slip"\ndirection = "x"\nat = '
            f'{{ x = "{side} mm", z = "{z} mm" }}\ncrack = "B1"\n'
        )
        * slip
    )


def bending_sheet(name: str, angle: int) -> str:
    """The sheet of a 200 x 400 beam bent in a plane so many degrees from the vertical."""
    bars = "".join(
        f'  {{ x = "{x} mm", z = "38 mm", diameter = "16 mm" }},\n' for x in (-62, 0, 62)
    )
    section = f'shape = "rectangle"\nwidth = "200 mm"\nheight = "400 mm"\nbars = [\n{bars}]\n'
    return (
        f'{_head(name, "bending")}{section}{_MATERIALS}\n[bending]\nangle = "{angle} '
        f'deg"\nwidths = "{name}-widths.csv"\n'
    )


def journal(name: str, readings: Readings, notes: dict[int, str], commas: bool = False) -> str:
    """Readings as a technician's spreadsheet saves them: a title, names, units, notes."""
    load, *dials = readings.channels
    rows = [[f"Torsion test journal - beam {name}"], [_BANNER], []]
    rows += [["Stage", load, *dials, "Note"], ["", "kN", *["div"] * len(dials), ""]]
    for row, stage in enumerate(readings.stages):
        force = f"{readings.channels[load].values[row]:.3f}".replace(".", "," if commas else ".")
        rows.append(
            [
                stage,
                force,
                *(f"{readings.channels[d].values[row]:.0f}" for d in dials),
                notes.get(row, ""),
            ]
        )
    return "".join((";" if commas else ",").join(row) + "\r\n" for row in rows)


def _softened(readings: Readings, torque: Floats) -> Readings:
    """The last stages before failure, in which every gauge runs ahead of the load."""
    growth = 1 + 8 * (torque / torque.max() - 0.82).clip(0) ** 2
    channels = {
        name: replace(
            channel,
            values=np.round(channel.values[0] + (channel.values - channel.values[0]) * growth),
        )
        for name, channel in list(readings.channels.items())[1:]
    }
    return replace(readings, channels=readings.channels | channels)


def _torsion_journal(sheet: Sheet, random: np.random.Generator, commas: bool) -> str:
    limits = strength(sheet.beam(), TRUTH.method, TRUTH.coefficients)
    peak = limits.failure_torque * lognormal(random, 0.08, 1)[0]
    torque = np.round(np.linspace(0.05, 1, 13) * peak / 500) * 500  # whole newtons on the lever
    readings = _softened(simulate_readings(sheet, torque, TRUTH, random), torque)
    notes = {0: "lever and hanger in place", 11: "inclined crack opens", 12: "failure"}
    return journal(sheet.id, readings, notes, commas)


def _in_full(sheet: str) -> str:
    """With what a careful lab notes too: the failure, the clamps, and the cracks' heights."""
    sheet = sheet.replace('arm = "500 mm"\n', 'arm = "500 mm"\nto_failure = true\n')
    for number, distance in enumerate((400, 700, 400), start=1):
        name = f'name = "B{number}"\n'
        sheet = sheet.replace(name, f'{name}clamp_distance = "{distance} mm"\n')
    spacing = 'spacing = "300 mm"\n'
    return sheet.replace(spacing, f'{spacing}height_scatter = "0 mm"\n')


def example_files() -> dict[str, str]:
    """The campaign's files by their names."""
    random = np.random.default_rng(SEED)
    beams: dict[str, tuple[bool, int, int | None]] = {
        **{
            f"R{n + 1}": (False, d, h)
            for n, (h, d) in enumerate((h, d) for h in (120, 150) for d in (8, 10, 12))
        },
        **{
            f"I{n + 1}": (True, d, h)
            for n, (d, h) in enumerate([(8, 110), (10, 110), (10, 145), (12, 145)])
        },
        **{f"C{n + 1}": (n > 1, 10, None) for n in range(4)},
    }
    table = resources.files("torsionlab").joinpath("data", _TABLE).read_text(encoding="utf-8")
    files = {"campaign.toml": _SETTINGS, _TABLE: table}
    for name, (i_section, diameter, crack) in beams.items():
        text = _in_full(torsion_sheet(name, i_section, diameter, crack, slip=bool(crack)))
        files[f"{name}.toml"] = text
        files[f"{name}.csv"] = _torsion_journal(parse_sheet(text), random, commas=i_section)
    for number, angle in enumerate((0, 5, 10, 15), start=1):
        name = f"S{number}"
        files[f"{name}.toml"] = bending_sheet(name, angle)
        sheet = parse_sheet(files[f"{name}.toml"])
        moments = np.round(
            np.array([0.6, 0.7, 0.8]) * capacity(sheet.beam(), np.radians(angle)), -6
        )
        widths = simulate_widths(sheet, moments, 14, TRUTH, random)
        rows = (
            f"{m / 1e6:g},{c},{w:.2f}\r\n"
            for m, c, w in zip(widths.moment, widths.crack, widths.width, strict=True)
        )
        files[f"{name}-widths.csv"] = (
            f"{_BANNER}\r\nMoment (kN*m),Crack,Width (mm)\r\n{''.join(rows)}"
        )
    return files


def write_example(folder: Path) -> None:
    """Write the campaign. Files that an earlier demo wrote, and a user may have edited, stay."""
    settings = folder / "campaign.toml"
    ours = settings.is_file() and settings.read_bytes().startswith(
        b"# The tests here are simulated"
    )
    if not ours and folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            folder,
            "",
            msg("is not empty; name a new folder, so that simulated tests stay apart from yours"),
        )
    for name, text in example_files().items():
        if not (folder / name).exists():
            disk.write_atomically(folder / name, text)
