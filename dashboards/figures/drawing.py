"""A beam drawn to scale: its section with bars and crack, and its side with the gauges."""

from collections.abc import Sequence

from dashboards.figures import style
from dashboards.figures.style import Figure, Spec, axis, line, marks, numbers
from dashboards.translations import Locale
from labdata.sheet import Sheet
from model.messages import msg
from model.types import Point

_CONCRETE, _CRACK = "#dfe2e6", {"color": "#BB2233", "width": 2}
_EDGE = {"color": "#333", "width": 1.2}


def _filled(ring: Sequence[Point], size: float, colour: str) -> Spec:
    x, z = zip(*ring, ring[0], strict=True)
    return line(numbers(x, size), numbers(z, size), None, _EDGE, fill="toself", fillcolor=colour)


def section(sheet: Sheet, locale: Locale, title: str | None = None) -> Figure | None:
    """The cross-section; None for a section that is given only by its torsion constant."""
    beam, size = sheet.beam(), locale.size("length")
    shape = beam.section
    if not shape.outline:
        return None
    traces = [
        _filled(shape.outline, size, _CONCRETE),
        *(_filled(hole, size, "white") for hole in shape.holes),
    ]
    across = [x for x, _ in shape.outline]
    reach = numbers([min(across) - 0.1 * shape.width, max(across) + 0.1 * shape.width], size)
    for index, height in enumerate(dict.fromkeys(beam.cracks.heights) if beam.cracks else ()):
        name = None if index else locale.translate("Crack tip")
        traces.append(line(reach, numbers([height] * 2, size), name, _CRACK | {"dash": "dash"}))
    if sheet.slip:
        x, z = (numbers([getattr(gauge.at, key) for gauge in sheet.slip], size) for key in "xz")
        traces.append(
            marks(
                x,
                z,
                locale.translate("Slip gauge"),
                2,
                text=[style.plain(g.channel) for g in sheet.slip],
            )
        )
        traces[-1]["marker"]["size"] = 10
    bars = []
    for bar in beam.bars:
        r = bar.diameter / 2
        box = numbers([bar.x - r, bar.x + r, bar.z - r, bar.z + r], size)
        bars.append(
            {"type": "circle", "fillcolor": "#111", "line": {"width": 0}}
            | dict(zip(("x0", "x1", "y0", "y1"), box, strict=True))
        )
    return style.figure(
        locale,
        f"section-{sheet.id}",
        "",
        traces,
        axis(locale.heading("x", "length"), showgrid=False),
        axis(locale.heading("z", "length"), scaleanchor="x", showgrid=False),
        title=style.short(title or sheet.id, 34),
        simulated=sheet.simulated,
        shapes=bars,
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
