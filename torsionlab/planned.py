"""The plan of a campaign's folder, as plain data."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from fitting.estimates import REASONS, no_evidence
from fitting.planning import Assumptions, plan
from ingest.campaign import read_sheets
from labdata.errors import InputError
from model.messages import msg
from torsionlab.arguments import quantity
from torsionlab.pipeline import Campaign, Tables
from torsionlab.results import PlanResult
from torsionlab.summary import plain

_LIMITS = {
    "knag": (0.001, 1),
    "modulus_scatter": (0, 0.5),
    "crack_variation": (0, 1),
    "stages": (3, 100),
    "torque": (1e-3, 1e12),
}


def plan_campaign(campaign: Campaign, given: Tables, assumed: Mapping[str, Any]) -> PlanResult:
    """The intervals to expect. An assumption that is None takes its default."""
    values = {name: value for name, value in assumed.items() if value is not None}
    if "torque" in values:
        values["torque"] = quantity(values["torque"], "torque", "torque")
    for name, value in values.items():
        if not _LIMITS[name][0] <= value <= _LIMITS[name][1]:
            raise InputError("", name, msg("must lie from {:g} to {:g}", *_LIMITS[name]))
    sheets, failed = read_sheets(campaign.folder)
    if failed or not sheets:
        why = "\n".join(outcome.error or "" for outcome in failed)
        raise InputError(
            "" if why else campaign.folder, "", why or msg("holds no test sheet (*.toml)")
        )
    found = plan(sheets, campaign.settings(given), Assumptions(**values), campaign.progress)
    expected = {key: asdict(estimate) for key, estimate in found.expected.items()}
    return plain(
        {
            "assumptions": asdict(found.assumptions),
            "main": found.main,
            "knag": expected.get("knag", asdict(no_evidence(msg(REASONS["no twist"], "Knag")))),
            "cross_check": found.cross_check
            and {key: asdict(estimate) for key, estimate in found.cross_check.items()},
            "expected": expected,
            "additions": [
                {"addition": name, "expected": {key: asdict(e) for key, e in estimates.items()}}
                for name, estimates in found.additions
            ],
            "left_out": found.left_out,
        }
    )
