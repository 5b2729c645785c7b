"""A load history that no test would have: a cell not tared, or increments taken for totals."""

import numpy as np

from labdata.checks.finding import Finding
from labdata.records import Curves
from labdata.sheet import Sheet
from model.messages import msg

#: A first torque against the test's direction is noise up to this share of the range.
BELOW_ZERO = 0.05


def _steady(curves: Curves, name: str) -> bool:
    """Whether the load repeats one value, while a gauge goes on moving from row to row."""
    load = curves.gauges[name].reading[1:]
    if len(load) < 4 or np.unique(load, return_counts=True)[1].max() < 0.6 * len(load):
        return False
    growth = np.diff(np.abs([*curves.twist.values(), *curves.slip.values()]), axis=-1)
    return bool(((growth > 0).mean(axis=-1) > 0.8).any())


def check_loading(sheet: Sheet, curves: Curves) -> list[Finding]:
    """What puts the torques, and with them the service range, in the wrong place."""
    assert sheet.torque is not None
    name = sheet.torque.channel
    keys, first = sheet.channels.get(name), curves.gauges[name].reading[0]
    if curves.service.sum() < 3 and not (keys and keys.increments) and _steady(curves, name):
        problem = msg(
            "hardly changes while the beam goes on twisting. If each row holds the load that "
            "was added, put increments = true under [channels.{}].",
            name,
        )
        return [Finding(sheet.id, "increments", name, None, problem)]
    if curves.loading.sum() < 5:
        return []
    if curves.torque[0] < -BELOW_ZERO * (curves.peak - curves.torque[0]):
        problem = msg(
            "starts at {:g}, a load against the direction of the test. If there was no load "
            "then, put zero = {:g} under [channels.{}].",
            first,
            first,
            name,
        )
        return [Finding(sheet.id, "zero", name, curves.stages[0], problem)]
    if curves.service.sum() >= 2:
        return []
    problem = msg(
        "the service range holds fewer than two points, so there is no stiffness. If the load "
        "does not read zero at no load, give its channel a `zero`; or raise "
        "torque.service_fraction."
    )
    return [Finding(sheet.id, "service range", None, None, problem)]
