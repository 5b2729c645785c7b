"""Writes journal.xlsx. Its readings are simulated by the solid model."""

import datetime
from pathlib import Path

import numpy as np
import xlsxwriter

from fitting.planning import Truth, simulate_readings
from labdata.sheet import parse_sheet
from model.settings import Coefficients
from torsionlab.example import torsion_sheet

TRUTH = Truth(Coefficients(bearing_factor=0.7), modulus_scatter=0.02, method="solid")
#: Each beam's bar diameter and crack height, in mm.
BEAMS = {"C1": (10, None), "C2": (10, None), "C3": (10, None)} | {
    f"B{n + 1}": (8 + 2 * (n // 2), (120, 150)[n % 2]) for n in range(6)
}
HEADER = ["Beam", "Series", "b (mm)", "h (mm)", "Bars (mm)", "Crack height (mm)", "Ec (GPa)"]


def tabs() -> dict[str, list[list]]:
    """The rows of each tab."""
    random = np.random.default_rng(7)
    found = {"Specimens": [["Specimens. SIMULATED data: no beam was tested"], [], HEADER]}
    for name, (diameter, crack) in BEAMS.items():
        series = "cracked" if crack else "control"
        found["Specimens"].append([name, series, 100, 200, f"2Ø{diameter}", crack or "–", 25])
        sheet = parse_sheet(torsion_sheet(name, False, diameter, crack, slip=False, bases=2))
        readings = simulate_readings(sheet, np.linspace(0, 400e3, 11), TRUTH, random)
        load, *dials = readings.channels
        columns = np.round([channel.values for channel in readings.channels.values()], 6)
        found[name] = [[f"Beam {name} (simulated)"], [], ["Stage", f"{load} (kN)", *dials]]
        found[name] += [[stage, *row] for stage, row in enumerate(columns.T.tolist())]
    return found


def write_workbook(path: Path, rows_by_tab: dict[str, list[list]]) -> Path:
    """A plain workbook of these rows."""
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"created": datetime.datetime(2026, 1, 1)})
        for name, rows in rows_by_tab.items():
            tab = book.add_worksheet(name)
            tab.set_column(0, 8, 17)
            for line, row in enumerate(rows):
                tab.write_row(line, 0, row)
    return path


if __name__ == "__main__":
    write_workbook(Path(__file__).with_name("journal.xlsx"), tabs())
