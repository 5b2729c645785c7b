"""The curves of several tests on one pair of axes, with the theories laid over them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from dashboards.figures import style
from dashboards.figures.composer.axes import Axis
from dashboards.figures.composer.keys import THEORIES, FigureKeys
from dashboards.figures.composer.legend import Legend
from dashboards.figures.curves import lines
from dashboards.figures.curves.lines import Line
from dashboards.figures.curves.theories import Source
from dashboards.figures.style import Spec, numbers
from dashboards.translations import Locale
from labdata.records import Record
from labdata.sheet import TwistKeys
from model.messages import msg


@dataclass(frozen=True)
class _Curve:
    """One measured line: a test's mean, or one of its bases."""

    source: Source
    bases: Sequence[TwistKeys]
    name: str

    @property
    def record(self) -> Record:
        return self.source.record

    @property
    def length(self) -> float:
        return float(np.mean([base.length for base in self.bases] or [np.nan]))


def _curves(source: Source, wanted: Sequence[str], name: str, locale: Locale) -> Iterator[_Curve]:
    bases = source.record.sheet.twist if source.record.curves else ()
    own = [base for base in bases if "each" in wanted or base.name in wanted]
    if "mean" in wanted or (not bases and "each" in wanted):
        mean = f", {locale.translate('mean')}" * bool(own)
        yield _Curve(source, lines.counting(bases), name + mean)
    for base in own:
        excluded = f" ({locale.translate('excluded')})" * bool(base.exclude)
        yield _Curve(source, [base], f"{name}, {base.name}{excluded}")


@dataclass(frozen=True)
class _Plot:
    keys: FigureKeys
    x: Axis
    y: Axis
    locale: Locale

    def xy(self, line: Line, curve: _Curve, start: Line | None = None) -> list[list[float | None]]:
        """A line on the axes; nothing if it has no point on them."""
        if not line.torque.size:
            return []
        x, y = (a.values(line, curve.record, curve.length, start or line) for a in (self.x, self.y))
        return [numbers(x), numbers(y)] if np.isfinite(x + y).any() else []

    def label(self, theory: str) -> str:
        return self.keys.labels.get(theory) or self.locale.translate(THEORIES[theory])

    def theories(self, curve: _Curve, own: Line, colour: str | None) -> Iterator[Spec]:
        """The theories of one curve, in its colour if there are others to tell it from."""
        for theory in self.keys.theories:
            line = curve.source.theory(theory, curve.bases, self.keys.part)
            if line is None and self._takes_levels:
                line = self._level(curve.source.strength(theory), curve, own)
            if line and (xy := self.xy(line, curve)):
                name = self.label(theory)
                trace = style.theory(xy[0], xy[1], style.plain(name), theory, colour)
                yield trace | {"meta": style.plain(f"{curve.name}: {name}"), "uid": theory}

    def landmarks(self, curve: _Curve, own: Line, colour: str | None) -> Iterator[Spec]:
        if list(curve.bases) != lines.counting(curve.record.sheet.twist) and curve.record.curves:
            return
        for kind, point in lines.landmark_points(curve.record).items():
            if xy := self.xy(point, curve, own):
                trace = style.landmark(xy[0], xy[1], kind, self.locale, colour)
                yield trace | {"meta": f"{style.plain(curve.name)}: {trace['name']}", "uid": kind}

    def _level(self, torque: float | None, curve: _Curve, own: Line) -> Line | None:
        """Across the readings, or where there are none, across the curve of the truss."""
        truss = None if curve.record.curves else curve.source.theory("truss", ())
        return lines.level(torque, own, *[truss] if truss else ())

    def peak_level(self, curve: _Curve, own: Line) -> list[list[float | None]]:
        """A peak torque that is known without its twist."""
        if curve.record.curves or not self._takes_levels or not self.keys.theories:
            return []
        level = self._level(curve.record.peak_torque, curve, own)
        return self.xy(level, curve) if level else []

    @property
    def _takes_levels(self) -> bool:
        shown = {self.x.shown, self.y.shown}
        return bool(shown & {"twist", "twist per length"} and shown & {"torque", "torque / peak"})


def overlay(
    keys: FigureKeys, sources: Sequence[Source], x: Axis, y: Axis, locale: Locale
) -> tuple[list[Spec], list[str]]:
    """The traces, and a sentence on each thing that was asked for and cannot be drawn."""
    plot = _Plot(keys, x, y, locale)
    wanted = keys.bases if (x.of_twist or y.of_twist) and keys.bases else ("mean",)
    found = []
    for source in sources:
        name = keys.labels.get(source.record.id) or source.record.id
        name += f" ({locale.translate('excluded')})" * source.excluded
        for curve in _curves(source, wanted, name, locale):
            own = lines.measured(curve.record, curve.bases, keys.part)
            found.append((curve, own, plot.xy(own, curve) or plot.peak_level(curve, own)))
    legend = Legend([(curve.name, curve.record) for curve, _, _ in found], keys.labels, locale)
    theories: list[Spec] = []
    measured: list[Spec] = []
    marks: list[Spec] = []
    levels: list[str] = []
    for (curve, own, xy), (name, index) in zip(found, legend.entries, strict=True):
        colour = style.colour(index) if legend.several else None
        theories += plot.theories(curve, own, colour)
        if xy:
            trace = style.readings(xy[0], xy[1], name, index, own.stages, locale)
            if not plot.xy(own, curve):  # its peak's level
                levels.append(curve.record.id)
                look = {"color": style.colour(index), "width": 1.5}
                trace = style.line(xy[0], xy[1], name, look)
            elif not curve.record.curves:
                trace |= {"mode": "markers", "marker": trace["marker"] | {"size": 7}}
            elif legend.grouped and len(found) > style.MOST_MARKED_LINES:
                trace |= {"mode": "lines", "line": {"color": style.colour(index), "width": 0.8}}
            if legend.grouped and curve.record.curves and keys.theories:
                trace["opacity"] = 0.4  # or many curves would hide the theory
            measured.append(trace | {"meta": style.plain(curve.name), "legendrank": 1 + index})
            if keys.landmarks and curve.record.curves:
                marks += plot.landmarks(curve, own, colour)
    drawn = [trace.pop("uid") for trace in theories]
    samples = [
        style.theory([None], [None], style.plain(plot.label(theory)), theory, style.INK)
        for theory in keys.theories
        if theory in drawn and legend.several
    ]
    kinds = dict.fromkeys([trace.pop("uid") for trace in marks])
    samples += [style.landmark([None], [None], k, locale, "white") for k in kinds if legend.several]
    theories.sort(key=lambda trace: "fill" not in trace)
    with_lines = {curve.record.id for curve, _, xy in found if xy}
    missing = {
        msg("Not measured on these axes: {}."): [
            source.record.id for source in sources if source.record.id not in with_lines
        ],
        msg("The twist is not known, so a level line shows the measured peak torque: {}."): levels,
        msg("Not available for these tests and axes: {}."): [
            plot.label(theory) for theory in keys.theories if theory not in drawn
        ],
    }
    notes = [locale.translate(text, style.some(names)) for text, names in missing.items() if names]
    above = [trace for trace in theories if legend.grouped and "fill" not in trace]
    below = theories[: len(theories) - len(above)]
    return style.listed_once(samples + below + measured + above + marks), notes
