"""One test's figures: torque against twist with theory, and against any channel."""

from collections.abc import Iterator, Sequence

import numpy as np

from dashboards.figures import style
from dashboards.figures.curves import lines
from dashboards.figures.curves.lines import Line
from dashboards.figures.curves.theories import THEORIES, Source
from dashboards.figures.style import Figure, axis, line, numbers
from dashboards.translations import Locale
from labdata.records import Record
from labdata.reduction import group_means, group_starts
from model.messages import msg
from model.types import Floats


def _theories(source: Source, beside: Sequence[Line]) -> Iterator[tuple[str, Line]]:
    """The theories of stirrups if it got that far, or else the method for each kind of base."""
    bases = source.record.sheet.twist
    if source.reaches_cracking:
        truss = source.theory("truss", lines.counting(bases) if source.record.curves else ())
        for key in ("ec2", "aci"):
            if level := lines.level(source.strength(key), *beside, *[truss] if truss else ()):
                yield key, level
        if truss:
            yield "truss", truss
            return
    for base in {round((base.cracks or 0) / base.length, 9): base for base in bases}.values():
        found = {key: source.theory(key, [base]) for key in ("band", "published", "calibrated")}
        before, after = found["published"], found["calibrated"]
        if before and after and np.allclose(before.twist, after.twist, rtol=1e-9, atol=0):
            del found["calibrated"]
        yield from ((key, each) for key, each in found.items() if each)


def _service_end(record: Record) -> float | None:
    """The top of the service range, if the first loading goes on beyond it."""
    curves = record.curves
    if curves and curves.service.any() and (curves.loading & ~curves.service).any():
        return float(curves.torque[curves.service].max())
    return None


def curve(source: Source, locale: Locale) -> Figure:
    """Torque against the twist of each base, with theory, its band, and the landmarks."""
    record, curves = source.record, source.record.curves
    kind = style.torque_kind(record.peak_torque or 0)

    def xy(each: Line) -> tuple[list[float | None], list[float | None]]:
        return numbers(each.twist, locale.size("twist rate")), numbers(
            each.torque, locale.size(kind)
        )

    bases = record.sheet.twist if curves else ()
    measured = [lines.measured(record, [base]) for base in bases]
    points = lines.landmark_points(record)
    theories = list(_theories(source, [*measured, *points.values()]))
    traces = [
        style.theory(*xy(each), locale.translate(THEORIES[key]), key) for key, each in theories
    ]
    for index, (base, own) in enumerate(zip(bases, measured, strict=True)):
        name = style.short(base.name, 16)
        name += f" ({locale.translate('excluded')})" * bool(base.exclude)
        traces.append(style.readings(*xy(own), name, index, own.stages, locale))
        traces[-1]["legendrank"] = 1 + index
    drawn = [*measured, *(each for _, each in theories)]
    if end := lines.level(_service_end(record), *drawn):
        traces.append(line(*xy(end), locale.translate("Service range"), style.GUIDE))
    for name, point in points.items():
        if np.isfinite(point.twist).all():
            mark = style.landmark(*xy(point), name, locale)
            traces.append(style.labelled(mark, "top left" if name == "peak" else "bottom right"))
        elif across := lines.level(point.torque[0], *drawn):  # its twist was not observed
            traces.append(style.landmark(*xy(across), name, locale))
            traces[-1] |= {"mode": "lines+markers", "line": {"color": "#997700", "width": 1}}
    ys = [y for trace in traces for y in trace["y"] if y is not None]
    # The peak's label stands above it.
    room = {"range": [min(0, *ys), 1.12 * max(ys)]} if "peak" in points and ys else {}
    notes = source.test.notes if source.test else ()
    return style.figure(
        locale,
        f"curve-{record.id}",
        " ".join(locale.translate(note) for note in notes if note.startswith("No theory")),
        style.listed_once(traces),
        axis(locale.heading(msg("Twist per length"), "twist rate"), rangemode="tozero"),
        axis(locale.heading(msg("Torque"), kind), rangemode="tozero", **room),
        title=style.short(record.id),
        simulated=record.sheet.simulated,
        showlegend=True,
    )


def channel_torque(
    record: Record, locale: Locale, name: str, values: Floats, unit: str | None = None
) -> Figure:
    """Torque against any channel, given as one value in `unit` for each of the record's points."""
    curves = record.curves
    assert curves is not None
    kind, starts = style.torque_kind(curves.peak), group_starts(len(values), lines.MOST_POINTS)
    x = numbers(group_means(values, starts))
    y = numbers(group_means(curves.torque, starts), locale.size(kind))
    stages = [curves.stages[row] for row in starts]
    return style.figure(
        locale,
        f"channel-{record.id}-{name}",
        "",
        [style.readings(x, y, style.short(name), 0, stages, locale)],
        axis(f"{style.short(name, 40)} ({style.short(unit or '–')})"),
        axis(locale.heading(msg("Torque"), kind), rangemode="tozero"),
        title=style.short(record.id),
        simulated=record.sheet.simulated,
    )
