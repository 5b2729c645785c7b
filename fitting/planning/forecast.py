"""How well a campaign that is only planned would determine each coefficient."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fitting.calibration import estimate_factor
from fitting.estimates import Estimate, variation_interval
from fitting.planning.expectation import (
    Assumptions,
    expected_cross_check,
    expected_estimates,
    planned_specimen,
)
from fitting.settings import CRACK_COEFFICIENTS, Settings
from fitting.twist import Specimen, applicable
from labdata.progress import Progress
from labdata.sheet import ChannelKeys, PointKeys, Sheet, SlipKeys
from model.messages import msg


@dataclass(frozen=True)
class Plan:
    """The estimates to expect; and, best first, those with one thing added."""

    assumptions: Assumptions
    main: str | None
    expected: dict[str, Estimate]
    additions: list[tuple[str, dict[str, Estimate]]]
    left_out: dict[str, str]
    #: If the dowels have the assumed Knag and the beams behave as the solid model does.
    cross_check: dict[str, Estimate] | None = None


def _with_slip(sheet: Sheet, most: int) -> Sheet:
    """A gauge beside the lowest bar, on a crack of each of the first `most` cracked bases."""
    bars = sheet.beam().bars
    if not sheet.cracks or sheet.slip or not bars:
        return sheet
    bar = min(bars, key=lambda bar: (bar.z, -abs(bar.x)))
    at = PointKeys.model_construct(x=bar.x, z=bar.z)
    cracks = [base.name for base in sheet.twist if base.cracks][:most]
    gauges = tuple(
        SlipKeys(channel=f"slip on {name}", direction="x", at=at, crack=name) for name in cracks
    )
    # A crack slips by a few thousandths of a millimetre, which an ordinary dial hardly shows.
    fine = dict.fromkeys(
        (g.channel for g in gauges), ChannelKeys.model_validate({"scale": "0.0001 mm"})
    )
    return sheet.model_copy(update={"slip": gauges, "channels": sheet.channels | fine})


def _deeper(sheet: Sheet) -> Sheet:
    beam = sheet.beam()
    if not sheet.cracks or not beam.cracks:
        return sheet
    heights = tuple(max(h, min(1.25 * h, 0.85 * beam.section.height)) for h in beam.cracks.heights)
    return sheet.model_copy(update={"cracks": sheet.cracks.model_copy(update={"height": heights})})


def _additions(sheets: Sequence[Sheet]) -> Iterator[tuple[str, list[Sheet], float]]:
    first = next(sheet for sheet in sheets if sheet.cracks)
    bare = first.concrete and first.concrete.model_copy(update={"prism_moduli": ()})
    twin = first.model_copy(update={"concrete": bare})
    bases = tuple(base.model_copy(update={"cracks": 0}) for base in first.twist)
    if bases:
        control = twin.model_copy(update={"cracks": None, "slip": (), "twist": bases})
        yield msg("one more uncracked control beam"), [*sheets, control], 1.0
    if any(sheet.cracks and not sheet.slip for sheet in sheets):
        yield (
            msg("a slip gauge (0.0001 mm) on each cracked beam"),
            [_with_slip(s, 1) for s in sheets],
            1.0,
        )
    if any(not sheet.slip and sum(bool(b.cracks) for b in sheet.twist) > 1 for sheet in sheets):
        yield (
            msg("a slip gauge (0.0001 mm) in each cracked base"),
            [_with_slip(s, 99) for s in sheets],
            1.0,
        )
    yield msg("deeper cracks (a quarter higher)"), [_deeper(sheet) for sheet in sheets], 1.0
    yield msg("dials ten times finer"), list(sheets), 0.1
    yield msg("one more cracked beam"), [*sheets, twin], 1.0


def _other_factors(
    sheets: Sequence[Sheet], settings: Settings, assumed: Assumptions
) -> dict[str, Estimate]:
    bent = [sheet for sheet in sheets if sheet.bending]
    broken = [sheet for sheet in sheets if sheet.torque and sheet.torque.to_failure]
    expected = {}
    if bent and assumed.cracks > 1:
        expected["from_widths"] = variation_interval(
            assumed.crack_variation, len(bent) * (assumed.cracks - 1)
        )
    for name, tests, scatter in (
        ("spacing_factor", bent, assumed.crack_variation / np.sqrt(assumed.cracks)),
        ("strength_factor", broken, assumed.strength_scatter),
    ):
        if tests and settings.choice(name).free:
            spread = np.linspace(-1, 1, len(tests)) if len(tests) > 1 else np.zeros(1)
            values = np.exp(scatter * spread / (spread.std(ddof=1) if len(tests) > 1 else 1))
            expected |= estimate_factor(
                name, replace(settings.choice(name), by=None), list(zip(tests, values, strict=True))
            )
    return expected


def plan(
    sheets: Sequence[Sheet], settings: Settings, assumed: Assumptions, progress: Progress
) -> Plan:
    """The intervals to expect from these sheets, and what would narrow the main one most."""
    sheets = [s for s in sheets if not (s.exclude or s.id in settings.exclude or s.material)]

    def specimens(these: Sequence[Sheet], finer: float) -> tuple[list[Specimen], dict[str, str]]:
        return applicable(
            [found for s in these if (found := planned_specimen(s, assumed, finer))], settings
        )

    planned, left_out = specimens([sheet for sheet in sheets if sheet.twist or sheet.slip], 1.0)
    left_out |= {
        s.id: msg("its sheet has no [[twist]], [[slip]] or [bending]")
        for s in sheets
        if not (s.twist or s.slip or s.bending)
    }
    settings = settings.for_concretes([specimen.sheet for specimen in planned])
    expected = expected_estimates(planned, settings, assumed) if planned else {}
    main = next((key for key in expected if key.split("[")[0] in CRACK_COEFFICIENTS), None)
    additions = []
    for done, (name, changed, finer) in enumerate(
        _additions([s.sheet for s in planned]) if main else ()
    ):
        progress(msg("Trying additions"), done, 6)
        found, _ = specimens(changed, finer)
        if len(found) == len(changed):
            additions.append((name, expected_estimates(found, settings, assumed)))
    additions.sort(key=lambda addition: (e := addition[1][main or ""]).high / e.low)  # type: ignore[operator]
    progress(msg("Checking through the solid model"), 0, 1)
    check = expected_cross_check(planned, settings, assumed) if settings.cross_check else None
    expected |= _other_factors(sheets, settings, assumed)
    return Plan(assumed, main, expected, additions, left_out, check)
