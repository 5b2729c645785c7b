"""A load history that no test would have: a cell not tared, or increments taken for totals."""

import numpy as np

from labdata.checks.finding import Finding, offer
from labdata.records import Curves, Record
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


def _no_service_range(record: Record, curves: Curves) -> Finding:
    problem = msg("the service range holds fewer than two points, so there is no stiffness.")
    if record.service_end in ("bend", "cracking"):
        problem += msg(" The beam cracked or yielded within the first steps of load.")
        return Finding(record.id, "service range", None, None, problem)
    advice = msg(
        "If the load does not read zero at no load, give its channel a `zero`; or raise "
        "torque.service_fraction."
    )
    label = msg("take the whole first loading as the service range")
    whole = offer(record.id, label, torque={"service_fraction": 1.0, "service_limit": None})
    offers = (whole,) if curves.loading.sum() >= 2 else ()
    return Finding(record.id, "service range", None, None, problem, advice=advice, offers=offers)


def check_loading(record: Record) -> list[Finding]:
    """What puts the torques, and with them the service range, in the wrong place."""
    test, sheet, curves = record.id, record.sheet, record.curves
    assert sheet.torque is not None and curves is not None
    name = sheet.torque.channel
    keys, first = sheet.channels.get(name), float(curves.gauges[name].reading[0])
    if curves.service.sum() < 3 and not (keys and keys.increments) and _steady(curves, name):
        problem = msg("hardly changes while the beam goes on twisting.")
        advice = msg(
            "If each row holds the load that was added, put increments = true under [channels.{}].",
            name,
        )
        label = msg("take each row of {} as the load that was added", name)
        added = offer(test, label, channels={name: {"increments": True}})
        return [Finding(test, "increments", name, None, problem, "", True, advice, (added,))]
    below_zero = curves.torque[0] < -BELOW_ZERO * (curves.peak - curves.torque[0])
    if below_zero and curves.loading.sum() >= 5:
        problem = msg("starts at {:g}, a load against the direction of the test.", first)
        advice = msg("If there was no load then, put zero = {:g} under [channels.{}].", first, name)
        label = msg("take {:g} on {} as no load", first, name)
        tared = (offer(test, label, channels={name: {"zero": first}}),)
        return [Finding(test, "zero", name, curves.stages[0], problem, advice=advice, offers=tared)]
    return [_no_service_range(record, curves)] if curves.service.sum() < 2 else []
