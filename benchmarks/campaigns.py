"""Simulated campaigns for the studies, the benchmarks and the tests."""

import re
from pathlib import Path

import numpy as np

from fitting.planning import Truth, simulate_readings
from labdata.records import Record
from labdata.reduction import reduce_readings
from labdata.sheet import Sheet, parse_sheet
from model.types import Floats
from torsionlab.example import journal, torsion_sheet

#: Bar diameter and crack height of the cracked rectangles, in mm.
RECTANGLES = [(8, 120), (12, 150), (10, 120), (8, 150), (12, 120), (10, 150)]
USUAL = Truth()


def sheet_texts(
    cracked: int = 6, controls: int = 3, i_section: bool = False, slip: bool = False, bases: int = 3
) -> dict[str, str]:
    """Sheets by their ids: 100 x 200 rectangles, or thin I-beams that are all alike."""
    texts = {}
    for n in range(cracked):
        diameter, crack = (10, 110) if i_section else RECTANGLES[n % 6]
        texts[f"R{n + 1}"] = torsion_sheet(f"R{n + 1}", i_section, diameter, crack, slip, bases)
    for n in range(controls):
        texts[f"C{n + 1}"] = torsion_sheet(f"C{n + 1}", i_section, 10, None, False, bases)
    return texts


def large_sheet_texts(cracked: int = 6, controls: int = 3) -> dict[str, str]:
    """The rectangles at 300 x 600, with bars twice as thick and bases and cracks 600 mm apart."""
    times = {"width": 3, "height": 3, "x": 4, "z": 2, "diameter": 2, "length": 2, "spacing": 2}

    def larger(key: re.Match[str]) -> str:
        return f'{key[1]} = "{int(key[2]) * times[key[1]]} mm"'

    size = re.compile(rf'\b({"|".join(times)}) = "(-?\d+) mm"')
    return {name: size.sub(larger, text) for name, text in sheet_texts(cracked, controls).items()}


def torques(sheet: Sheet) -> Floats:
    """Ten even load stages, in N·mm."""
    peak = 100e3 if sheet.section.shape == "i" else 400e3 * (sheet.beam().section.height / 200) ** 3
    return np.linspace(0, peak, 11)


def simulated(texts: dict[str, str], truth: Truth = USUAL, seed: int = 0) -> list[Record]:
    """The tests of these sheets, read from whole dial divisions."""
    random, records = np.random.default_rng(seed), []
    for sheet in map(parse_sheet, texts.values()):
        readings = simulate_readings(sheet, torques(sheet), truth, random)
        records.append(Record(sheet, reduce_readings(sheet, readings)))
    return records


def write_campaign(
    folder: Path, texts: dict[str, str] | None = None, truth: Truth = USUAL, seed: int = 0
) -> Path:
    """A campaign's folder; by default two cracked beams and a control."""
    random = np.random.default_rng(seed)
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in (texts or sheet_texts(2, 1)).items():
        sheet = parse_sheet(text)
        readings = simulate_readings(sheet, torques(sheet), truth, random)
        (folder / f"{name}.toml").write_bytes(text.encode())
        (folder / f"{name}.csv").write_bytes(journal(name, readings, {}).encode())
    return folder
