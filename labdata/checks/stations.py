"""Stations and bases that disagree with the other bases, or with theory."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from labdata.checks.finding import Finding, correction, offer
from labdata.records import Mask, Record
from labdata.reduction import slope
from labdata.remedies import Remedy
from labdata.sheet import StationKeys, TwistKeys
from model.errors import ModelError
from model.messages import msg
from model.normal_cracks import torsion_constant
from model.types import Floats

#: Measured over uncracked theoretical stiffness is credible within these; cracks only soften.
STIFFEST, SOFTEST, SOFTEST_CRACKED = 1.6, 1 / 1.6, 1 / 6
#: A crack may twist as much as this many heights of whole beam, which tells in a short base.
CRACK_LENGTH = 2
UNIT_FACTORS = {
    2: msg("one dial's arm and the spacing of two, or one lever and a pair"),
    4.448: msg("lbf and N"),
    9.81: msg("kgf and N, or mm and cm, or 0.01 and 0.001 mm a division"),
    25.4: msg("inches and mm"),
    57.3: msg("degrees and radians"),
    100: msg("divisions and mm, or cm and m"),
    1000: msg("kN and N, or m and mm, or mm and µm"),
    1e6: msg("kN·m and N·mm"),
}


def _turn(station: StationKeys, rates: Mapping[str, float]) -> float:
    first, *second = (rates[name] for name in station.channels)
    return (first - sum(second)) / station.lever


def _compliances(bases: list[TwistKeys], rates: Mapping[str, float], stiffness: float) -> Floats:
    """Each base's signed twist as a multiple of the uncracked theory's."""
    turns = [sum(sign * _turn(at, rates) for sign, at in b.stations) / b.length for b in bases]
    return np.array(turns) * stiffness


def _misfit(record: Record, bases: list[TwistKeys], ratios: Floats) -> float:
    """How far the bases are from one another, in logarithms; a single base, from theory."""
    logs = np.log(np.abs(ratios) + 1e-12)
    if len(logs) == 1:
        return abs(float(logs[0]) - 0.15)
    return float(np.ptp(logs)) + (not _credible(record, bases, ratios).all())


def _mistakes(
    bases: list[TwistKeys], rates: dict[str, float]
) -> Iterator[tuple[dict[str, float], float, str, str, str]]:
    """Mistakes to try: the rates without it, the misfit it must explain, gauge, words and fix."""
    stations = list(dict.fromkeys(at for base in bases for _, at in base.stations))
    senses = [np.sign(_turn(at, rates)) for at in stations]
    for at, sense in zip(stations, senses, strict=True):
        if len(at.gauges) == 2 and len(stations) > 1:
            a, b = at.gauges
            alone = senses.count(sense) == 1
            fix = correction(channel=a, swap_with=b)
            words = msg("turns its station against the others: swapped with {}?", b)
            if alone or len(bases) > 1:
                yield rates | {a: rates[b], b: rates[a]}, 0.3 if alone else 0.7, a, words, fix
        for name in at.channels if len(bases) > 1 or len(at.gauges) == 2 else ():
            for factor, words in (
                (-1.0, msg("reversed")),
                (10.0, msg("in other units")),
                (0.1, msg("in other units")),
            ):
                fix = correction(channel=name, multiply=factor)
                words = msg("disagrees with the other gauges: {}?", words)
                # With one base there is only theory to go by, so the partner must bear it out.
                if (
                    len(bases) > 1
                    or 0.5
                    < -factor
                    * rates[name]
                    / (sum(rates[g] for g in at.gauges if g != name) or np.inf)
                    < 2
                ):
                    yield rates | {name: rates[name] * factor}, 0.7, name, words, fix


def _rescaled(record: Record, names: Iterable[str], factor: float) -> tuple[Remedy, ...]:
    """The remedy that makes these gauges read so many times as much."""
    keys = {name: record.sheet.channels.get(name) for name in names}
    scales = {name: k.scale for name, k in keys.items() if k and k.scale and k.scale[1] == "length"}
    if len(scales) == len(keys) and len(set(scales.values())) == 1:
        scale = f"{factor * next(iter(scales.values()))[0]:.6g} mm"
        label = msg("set the scale of {} to {}", ", ".join(keys), scale)
        return (offer(record.id, label, channels={name: {"scale": scale} for name in keys}),)
    label = msg("multiply {} by {}", ", ".join(keys), format(factor, "g"))
    fixes = [{"channel": name, "multiply": factor} for name in keys]
    return (offer(record.id, label, correction=fixes),)


def _unit_finding(record: Record, bases: list[TwistKeys], ratios: Floats, whole: bool) -> Finding:
    base, ratio = bases[0], 1 / (float(np.median(np.abs(ratios))) + 1e-12)
    factor = ratio if ratio > 1 else 1 / ratio
    nearest = min(UNIT_FACTORS, key=lambda unit: abs(math.log(factor / unit)))
    where = msg("the stiffness") if whole else msg("the stiffness of base {}", base.name)
    problem = msg("{} is {:.3g} times the uncracked theory's.", where, ratio)
    if abs(math.log(factor / nearest)) < (0.5 if nearest > 2 else 0.3):
        problem += msg(
            " That is about a unit factor of {:g}, as between {}.", nearest, UNIT_FACTORS[nearest]
        )
    gauges = {name: at for each in bases for _, at in each.stations for name in at.channels}
    problem += msg(
        " Check the load's unit, torque.arm, the length, and the scale and spacing of {}.",
        ", ".join(gauges),
    )
    if whole:
        advice = msg('Or leave it out with exclude = "your reason" at the top of the sheet.')
        power = 10.0 ** round(math.log10(ratio) + 0.2 * any(each.cracks for each in bases))
        mends = power != 1 and _credible(record, bases, ratios * power).all()
        offers = _rescaled(record, gauges, power) if mends else ()
    else:
        advice = msg('Or leave it out with exclude = "your reason" in its [[twist]] table.')
        without = [{"name": base.name, "exclude": "unit factor"}]
        offers = (offer(record.id, msg("leave out base {}", base.name), twist=without),)
    return Finding(record.id, "unit factor", None, None, problem, "", True, advice, offers)


class Slopes(NamedTuple):
    """The bases that can be judged, each gauge's slope on torque, and the uncracked stiffness."""

    bases: list[TwistKeys]
    rates: dict[str, float]
    stiffness: float


def slopes_of(record: Record) -> Slopes | None:
    """What the checks of stations go by; None if the test has too few points, or no theory."""
    sheet, curves = record.sheet, record.curves
    assert curves is not None
    rows = curves.service
    found = {name: slope(curves.torque[rows], g.value[rows]) for name, g in curves.gauges.items()}
    rates = {name: rate for name, rate in found.items() if rate is not None}
    bases = [
        base
        for base in sheet.twist
        if not base.exclude and all(c in rates for _, at in base.stations for c in at.channels)
    ]
    if not bases or rows.sum() < 3:
        return None
    try:
        beam = sheet.beam()
        return Slopes(bases, rates, beam.concrete.shear_modulus * torsion_constant(beam.section))
    except ModelError:
        return None


def _credible(record: Record, bases: list[TwistKeys], ratios: Floats) -> Mask:
    height, softest = record.sheet.section.build().height, np.full(len(bases), SOFTEST)
    for index, base in enumerate(bases):
        if base.cracks:
            longer = 1 + base.cracks * CRACK_LENGTH * height / base.length
            softest[index] = min(SOFTEST_CRACKED, SOFTEST / longer)
    return (np.abs(ratios) >= 1 / STIFFEST) & (np.abs(ratios) <= 1 / softest)


def check_opposed(record: Record, slopes: Slopes | None) -> list[Finding]:
    """Stations that hardly turn, but would as theory says if each second dial counted backwards."""
    if slopes is None:
        return []
    bases, rates, stiffness = slopes
    seconds = list(dict.fromkeys(g for b in bases for _, at in b.stations for g in at.gauges[1:]))
    mended = rates | {name: -rates[name] for name in seconds}
    still = np.abs(_compliances(bases, rates, stiffness)).max() < 0.3
    if not (still and _credible(record, bases, _compliances(bases, mended, stiffness)).all()):
        return []
    problem = msg(
        "the two dials of each station move together, so the beam seems not to twist. Do {} "
        "count the other way, as dials under a lever do?",
        ", ".join(seconds),
    )
    fix = "\n".join(correction(channel=name, multiply=-1.0) for name in seconds)
    return [Finding(record.id, "swapped", None, None, problem, fix, gross=True)]


def check_stations(record: Record, slopes: Slopes | None) -> list[Finding]:
    """Swapped or reversed gauges, and a stiffness that only a wrong unit would explain."""
    if slopes is None:
        return []
    bases, rates, stiffness = slopes
    assert record.curves is not None
    ratios = _compliances(bases, rates, stiffness)
    misfit = _misfit(record, bases, ratios)
    tried = []
    for mended, least, name, words, fix in _mistakes(bases, rates):
        after = _compliances(bases, mended, stiffness)
        left = _misfit(record, bases, after) if misfit > least else misfit
        if left < min(0.6 * misfit, 0.6) and np.ptp(np.sign(after)) == 0:
            tried.append((round(left, 6), abs(rates[name]), name, words, fix))
    if tried:
        _, _, name, words, fix = min(tried)
        stage = record.curves.stages[0]
        problem = msg("from here on it {}", words)
        return [Finding(record.id, "swapped", name, stage, problem, fix, gross=True)]
    off = np.flatnonzero(~_credible(record, bases, ratios))
    if len(off) == len(bases):
        return [_unit_finding(record, bases, ratios, whole=True)]
    return [_unit_finding(record, [bases[i]], ratios[[i]], whole=False) for i in off]


def check_slips(record: Record, slopes: Slopes | None) -> list[Finding]:
    """A crack that slips further than the twist of any cracked base leaves room for."""
    sheet, curves = record.sheet, record.curves
    if curves is None or not sheet.slip or slopes is None:
        return []
    bases, rates, stiffness = slopes
    beyond_uncracked = np.abs(_compliances(bases, rates, stiffness)) - 1 / STIFFEST
    turn = max(beyond_uncracked * [bool(base.cracks) * base.length / stiffness for base in bases])
    section, findings = sheet.beam().section, []
    for gauge in (gauge for gauge in sheet.slip if not gauge.exclude):
        # The faces turn about a point of the section, so no lever is longer than this.
        most = turn * (section.height if gauge.direction == "x" else section.width)
        rate = abs(rates.get(gauge.channel, 0.0))
        moved = rate * np.ptp(curves.torque[curves.service])
        if 0 < most < rate and moved > 10 * curves.gauges[gauge.channel].division:
            problem = msg(
                "slips {:.2g} times as far as the beam's twist leaves room for. Check its scale.",
                rate / most,
            )
            advice = msg('Or leave it out with exclude = "your reason" in its [[slip]] table.')
            name, without = gauge.channel, [{"channel": gauge.channel, "exclude": "unit factor"}]
            offers = (offer(record.id, msg("leave out {}", name), slip=without),)
            findings.append(
                Finding(record.id, "unit factor", name, None, problem, "", True, advice, offers)
            )
    return findings
