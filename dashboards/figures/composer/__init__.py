"""The figure composer: chosen tests and theories, overlaid on chosen axes."""

from dashboards.figures.composer.axes import axis_choices, unit_choices
from dashboards.figures.composer.figure import (
    base_choices,
    compose,
    draw,
    saved_figures,
    theory_choices,
)
from dashboards.figures.composer.keys import PARTS, THEORIES, FigureKeys, read_figure, read_figures
from dashboards.figures.composer.legend import Legend, series_entries, series_of
