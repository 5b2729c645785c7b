"""Each crack's compliance against its measured width."""

import numpy as np

from dashboards.figures import style
from dashboards.figures.style import Figure, axis, line, marks, numbers
from dashboards.translations import Locale
from fitting.comparison import Analysis
from model.messages import msg


def width_link(analysis: Analysis, locale: Locale) -> Figure | None:
    """None unless the widths of the gauged cracks were measured."""
    if not (link := analysis.calibration.width_link):
        return None
    x, y = np.array([(point.width, point.compliance) for point in link.points]).T
    labels = [style.plain(f"{point.id} {point.base}") for point in link.points]
    across = np.linspace(x.min(), x.max(), 30)
    assumed = locale.translate("Proportional, p = 1")
    traces = [
        marks(numbers(x), numbers(y), locale.translate("Gauge bases"), text=labels),
        line(numbers(across), numbers(across), assumed, style.PUBLISHED),
    ]
    if link.power.identified and (power := link.power.value) is not None:
        name = locale.translate("Fitted, p = {}", locale.digits(power, 2))
        fitted = across**power / np.mean(x**power)
        traces.append(line(numbers(across), numbers(fitted), name, style.CALIBRATED))
    return style.figure(
        locale,
        "width-link",
        locale.translate(
            "One point for each gauge base, after the effect of its cracks' height is taken out."
        ),
        traces,
        axis(locale.translate(msg("Crack width / mean of the beam")), rangemode="tozero"),
        axis(locale.translate(msg("Compliance / mean of the beam")), rangemode="tozero"),
        title=locale.translate("Width and compliance"),
        simulated=bool(analysis.simulated),
    )
