"""Cracked beams, whole ones and those with stirrups keep out of each other's strength factor."""

from dataclasses import replace

import pytest

from benchmarks.campaigns import sheet_texts, simulated
from fitting.calibration import calibrate
from fitting.planning import Truth
from fitting.settings import read_settings
from labdata.sheet import parse_sheet
from model.normal_cracks import strength
from model.settings import Coefficients

HOOPS = '\n[stirrups]\ndiameter = "6 mm"\nspacing = "80 mm"\ncover = "10 mm"\n'


def test_each_kind_of_beam_has_its_own_factor():
    texts = {
        name: text.replace("[torque]\n", "[torque]\nto_failure = true\n")
        for name, text in sheet_texts(4, 3).items()
    }
    texts["R4"] += HOOPS
    planted = {name: 0.8 if name.startswith("R") else 1.1 for name in texts} | {"R4": 3.0}

    def broken(record):
        truth = Coefficients(knag=0.2, strength_factor=planted[record.id])
        peak = strength(record.sheet.beam(), coefficients=truth).failure_torque
        return replace(record, curves=replace(record.curves, peak=peak))

    records = list(map(broken, simulated(texts, Truth(Coefficients(knag=0.2), 0.01, 0.1))))
    settings = read_settings({"coefficients": {"knag": 0.2, "modulus_factor": 1}})
    fit = calibrate(records, replace(settings, cross_check=False))
    for name, text in texts.items():
        found = fit.coefficients_for(parse_sheet(text)).strength_factor
        assert found == pytest.approx(1 if name == "R4" else planted[name], rel=1e-6)
