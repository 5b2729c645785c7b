"""The dimensions of a cross-section, set around it as on a drawing."""

from dataclasses import dataclass, field

from dashboards.figures.style import Spec, line, numbers
from dashboards.translations import Locale
from model.beam import Beam

_THIN = {"color": "#555", "width": 0.7}
_TICK = {"symbol": "line-ne-open", "size": 5, "color": "#111"}
#: The distance between rows of dimensions, as a share of the section's greater side.
_GAP = 0.11


@dataclass
class Dimensions:
    """Dimension lines with their extension lines, as traces, and their figures, as annotations."""

    locale: Locale
    traces: list[Spec] = field(default_factory=list)
    labels: list[Spec] = field(default_factory=list)

    def add(
        self, upright: bool, low: float, high: float, at: float, start: float, sign: str = ""
    ) -> None:
        """From `low` to `high`, on a line `at` a level; the extension lines come from `start`."""
        size, order = self.locale.size("length"), -1 if upright else 1
        outline = numbers([low, low, high, high], size), numbers([start, at, at, start], size)
        across, up = outline[::order]
        trace = line(across, up, None, _THIN, mode="lines+markers")
        self.traces.append(trace | {"marker": _TICK | {"opacity": [0, 1, 1, 0]}})
        x, y = numbers([(low + high) / 2, at], size)[::order]
        place = {"textangle": -90, "xanchor": "right"} if upright else {"yanchor": "bottom"}
        text = sign + self.locale.dimension(high - low)
        self.labels.append(
            {"x": x, "y": y, "text": text, "showarrow": False, "borderpad": 0} | place
        )


def dimensions(beam: Beam, locale: Locale) -> Dimensions:
    """The overall sizes, flanges, web and wall, the place of the lowest bars, and the cracks."""
    shape, found = beam.section, Dimensions(locale)
    left = min(x for x, _ in shape.outline)
    right, bottom, top = left + shape.width, shape.bottom, shape.top
    gap, layers = _GAP * max(shape.width, shape.height), shape.layers
    lowest = min((bar.z for bar in beam.bars), default=None)
    row = sorted(bar.x for bar in beam.bars if bar.z == lowest)
    if len(row) > 1:
        found.add(False, row[0], row[-1], bottom - gap, bottom - gap / 4)
    below = bottom - gap * (1 + (len(row) > 1))
    half = layers[0].width / 2 if layers else None
    ends = (-half, half) if half else (left, right)
    found.add(False, *ends, below, bottom, "Ø" * shape.is_round)
    if len(layers) > 1:
        found.add(False, -layers[-1].width / 2, layers[-1].width / 2, top + gap / 2, top)
        for layer in layers[1:-1]:
            level = layer.bottom + 0.15 * layer.thickness
            found.add(False, -layer.width / 2, layer.width / 2, level, level)
        for layer in layers:
            found.add(True, layer.bottom, layer.top, right + gap, right + gap / 4)
    if not shape.is_round:
        found.add(True, bottom, top, right + gap * (1 + (len(layers) > 1)), right)
    if shape.wall:
        found.add(False, left, left + shape.wall, (bottom + top) / 2, (bottom + top) / 2)
    elif shape.holes:
        across, up = zip(*shape.holes[0], strict=True)
        found.add(False, min(across), max(across), top + gap / 2, (min(up) + max(up)) / 2)
    cracks = [bottom + height for height in beam.cracks.heights] if beam.cracks else []
    levels = [*([] if lowest is None else [lowest]), *sorted(set(cracks))]
    for number, level in enumerate((z for z in levels if z > bottom), start=1):
        found.add(True, bottom, level, left - gap * (number - 0.3), -half if half else left)
    return found
