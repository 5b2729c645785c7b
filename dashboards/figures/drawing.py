"""A beam drawn to scale: its section with bars and crack, and its side with the gauges."""

from collections.abc import Sequence

import numpy as np

from dashboards.figures import style
from dashboards.figures.dimensions import dimensions
from dashboards.figures.style import Figure, Spec, axis, line, marks, numbers
from dashboards.translations import Locale
from labdata.sheet import Sheet
from model.beam import Beam, Stirrups, hooped_size
from model.messages import msg
from model.types import Point

_CONCRETE, _CRACK = "#dfe2e6", {"color": "#BB2233", "width": 2}
_HOOP = {"color": style.COLOURS[0], "width": 1.8}
_EDGE = {"color": "#333", "width": 1.2}


def _filled(ring: Sequence[Point], size: float, colour: str) -> Spec:
    x, z = zip(*ring, ring[0], strict=True)
    return line(numbers(x, size), numbers(z, size), None, _EDGE, fill="toself", fillcolor=colour)


def _hoop(beam: Beam, hoop: Stirrups, locale: Locale) -> Spec:
    """The stirrups' centre line, in the middle of the concrete that holds it."""
    shape, size = beam.section, locale.size("length")
    width, height = hooped_size(shape, hoop)
    wide = [layer.bottom for layer in shape.layers if layer.width >= width]
    if shape.is_round:
        turn = np.linspace(0, 2 * np.pi, 49)
        across, up = np.cos(turn), np.sin(turn)
    else:
        across, up = np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]])
    # Only a flange holds a hoop that is lower than the section, and the top one is the wider.
    base = shape.bottom if height >= shape.height or not wide else wide[-1]
    x = min(x for x, _ in shape.outline) + (shape.width + across * hoop.width) / 2
    z = base + (height + up * hoop.height) / 2
    name = locale.translate("Stirrups")
    if hoop.diameter and hoop.spacing:
        sizes = map(locale.dimension, (hoop.diameter, hoop.spacing))
        name = locale.translate("Stirrups Ø{} at {}", *sizes)
    return line(numbers(x, size), numbers(z, size), name, _HOOP)


def _bars(beam: Beam, locale: Locale) -> tuple[list[Spec], list[Spec]]:
    """A trace that names the bars of each diameter, and the circles that draw them to scale."""
    size, traces, circles = locale.size("length"), [], []
    for diameter in sorted({bar.diameter for bar in beam.bars}):
        bars = [bar for bar in beam.bars if bar.diameter == diameter]
        x, z = (numbers([getattr(bar, key) for bar in bars], size) for key in "xz")
        name = f"{len(bars)} Ø{locale.dimension(diameter)}"
        traces.append(marks(x, z, name, marker={"color": style.INK, "size": 4}))
    for bar in beam.bars:
        r = bar.diameter / 2
        box = numbers([bar.x - r, bar.x + r, bar.z - r, bar.z + r], size)
        circles.append(
            {"type": "circle", "fillcolor": style.INK, "line": {"width": 0}}
            | dict(zip(("x0", "x1", "y0", "y1"), box, strict=True))
        )
    return traces, circles


def section(sheet: Sheet, locale: Locale, title: str | None = None) -> Figure | None:
    """The cross-section with its dimensions; None if it is given only by its torsion constant."""
    beam, size = sheet.beam(), locale.size("length")
    shape = beam.section
    if not shape.outline:
        return None
    sizes, (bars, circles) = dimensions(beam, locale), _bars(beam, locale)
    traces = [
        _filled(shape.outline, size, _CONCRETE),
        *(_filled(hole, size, "white") for hole in shape.holes),
        *sizes.traces,
        *bars,
        *([_hoop(beam, beam.stirrups, locale)] if beam.stirrups else []),
    ]
    across = [x for x, _ in shape.outline]
    reach = numbers([min(across), max(across)], size)
    for height in dict.fromkeys(beam.cracks.heights) if beam.cracks else ():
        level = numbers([shape.bottom + height] * 2, size)
        traces.append(line(reach, level, locale.translate("Crack tip"), _CRACK | {"dash": "dash"}))
    if sheet.slip:
        x, z = (numbers([getattr(gauge.at, key) for gauge in sheet.slip], size) for key in "xz")
        channels = [style.plain(gauge.channel) for gauge in sheet.slip]
        traces.append(marks(x, z, locale.translate("Slip gauge"), 2, text=channels))
        traces[-1]["marker"]["size"] = 10
    bare = {"showgrid": False, "showline": False, "ticks": "", "showticklabels": False}
    return style.figure(
        locale,
        f"section-{sheet.id}",
        "",
        style.listed_once(traces),
        axis(locale.heading(msg("Dimensions"), "length"), **bare),
        axis("", scaleanchor="x", **bare),
        title=style.short(title or sheet.id, 34),
        simulated=sheet.simulated,
        shapes=circles,
        annotations=sizes.labels,
        margin={"l": 8, "r": 8, "t": 26, "b": 24},
        showlegend=True,
    )


def elevation(sheet: Sheet, locale: Locale) -> Figure | None:
    """The side view, with the gauge bases laid end to end and their cracks evenly within them."""
    beam, size = sheet.beam(), locale.size("length")
    if not beam.section.outline or not sheet.twist:
        return None
    height, total = beam.section.height, sum(base.length for base in sheet.twist)
    ends = -0.06 * total, 1.06 * total
    traces = [
        _filled([(ends[0], 0), (ends[1], 0), (ends[1], height), (ends[0], height)], size, _CONCRETE)
    ]
    traces += [
        line(numbers(ends, size), numbers([z, z], size), None, _EDGE)
        for z in {bar.z for bar in beam.bars}
    ]
    stations: dict[float, dict[str, None]] = {}
    start = 0.0
    for base in sheet.twist:
        count = min(base.cracks or 0, 50)
        for index in range(count if beam.cracks else 0):
            assert beam.cracks is not None
            at = start + base.length * (index + 0.5) / count
            traces.append(
                line(
                    numbers([at, at], size),
                    numbers([0, beam.cracks.heights[index % 2]], size),
                    None,
                    _CRACK,
                )
            )
        for sign, station in base.stations:
            stations.setdefault(start + base.length * (sign > 0), {}).update(
                dict.fromkeys(station.channels)
            )
        start += base.length
    for at in stations:
        traces.append(
            line(numbers([at, at], size), numbers([0, 1.15 * height], size), None, style.GUIDE)
        )
    labels = ["<br>".join(style.short(name, 10) for name in found) for found in stations.values()]
    tops = numbers([1.15 * height] * len(stations), size)
    traces.append(
        marks(
            numbers(list(stations), size),
            tops,
            locale.translate("Gauges"),
            mode="markers+text",
            text=labels,
            textposition="top center",
            cliponaxis=False,
        )
    )
    return style.figure(
        locale,
        f"elevation-{sheet.id}",
        "",
        traces,
        axis(locale.heading(msg("Along the beam"), "length"), showgrid=False),
        axis(
            locale.heading("z", "length"),
            showgrid=False,
            range=numbers([-0.25 * height, 1.95 * height], size),
        ),
        title=locale.translate("Side view, heights not to scale"),
        showlegend=False,
    )
