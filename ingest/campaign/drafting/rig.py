"""The keys that describe the rig: from the channels of a beam's readings, and by asking."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ingest.campaign.drafting.beam import Properties
from ingest.campaign.drafting.questions import YES_NO, Interview, Question
from ingest.campaign.drafting.vocabulary import unit_kind
from ingest.campaign.drafting.workbook import Source
from ingest.campaign.specimens.rows import OPEN
from ingest.campaign.specimens.template import Tables, literal
from labdata.errors import suggest
from labdata.units import UnitError, read_quantity, read_unit
from model.messages import joined, msg

_LOAD = re.compile(
    r"load|force|weight|\bring|сила|зусилля|навантаж|нагрузк|вага|динамом|^[fpр]$", re.I
)
_TORQUE = re.compile(r"torque|moment|момент|^[tmмт][tк]?$", re.I)
_ANGLE = re.compile(r"angle|twist|rotation|inclin|кут|угол|поворот|^[φθϕ]", re.I)
_APART = re.compile(
    r"slip|crack|deflect|temp|strain|width|зсув|сдвиг|тр[іие]щин|прогин|прогиб|темпер|деформ", re.I
)
_DIVISIONS = re.compile(r"div|дел|под|skt|count|digit", re.I)
_OF_DIALS = {
    "chain": msg("Two gauges at each station; a base between neighbouring stations"),
    "apart": msg("Two gauges at each station; each base has two stations of its own"),
    "fixed": msg("Two gauges at each station; each base starts at the fixed support"),
    "single": msg("One gauge at each station; a base between neighbouring stations"),
    "single-fixed": msg("One gauge at each station; each base starts at the fixed support"),
}
_OF_ANGLES = {
    "twist": msg("Each angle is the twist of one base"),
    "single": msg("Each angle is the turn of a station; a base between neighbouring stations"),
}


def _kind(name: str, unit: str | None) -> str:
    """What a channel measures: by its unit, or else by its name."""
    kind = None if unit and _DIVISIONS.match(unit) else unit_kind(unit)
    if kind and kind != "other":
        return kind
    names = ((_TORQUE, "torque"), (_LOAD, "force"), (_ANGLE, "angle"))
    return next((own for words, own in names if words.search(name)), kind or "length")


class Rig:
    """The rig of the beams whose readings have one set of channels."""

    def __init__(self, source: Source, interview: Interview, first: bool) -> None:
        self._units, self._interview = dict(source.channels), interview
        self._kinds = {name: _kind(name, unit) for name, unit in source.channels}
        self._own = "" if first else source.name
        self._scales: Tables = {}
        self._load = self._find_load()
        self._gauges = self._find_gauges()
        self._kind = self._kinds[self._gauges[0]] if self._gauges else "length"
        self._bases = self._find_bases()

    def _ask(self, question: Question) -> str:
        """A question about these channels, which other sets of channels are asked apart."""
        if self._own:
            text = msg('{} (in "{}" and those like it)', question.text, self._own)
            question = replace(question, key=f"{question.key}:{self._own}", text=text)
        return self._interview.ask(question)

    def _of(self, kind: str) -> list[str]:
        return [name for name, own in self._kinds.items() if own == kind]

    def _find_load(self) -> str:
        likely = self._of("torque") or self._of("force")
        default = likely[0] if len(likely) == 1 else None
        choices = {name: name for name in self._units}
        asked = Question("load", msg("Column of the load"), choices=choices, default=default)
        return self._ask(replace(asked, advanced=default is not None))

    def _find_gauges(self) -> list[str]:
        dials, angles = (
            [name for name in self._of(kind) if name != self._load and not _APART.search(name)]
            for kind in ("length", "angle")
        )
        likely = dials if len(dials) > 1 else angles or self._of("twist per length") or dials
        text = msg("Gauges of twist, in their order along the beam")
        hint = msg("Part them with semicolons. The two of one station stand together.")
        default = "; ".join(likely) or None
        asked = Question("gauges", text, "text", default=default, hint=hint, advanced=bool(likely))
        answer = self._ask(asked)
        names = [] if answer == OPEN else [n.strip() for n in answer.split(";") if n.strip()]
        for name in (name for name in names if name not in self._units):
            cause = msg('there is no column "{}". {}', name, suggest(name, self._units))
            self._interview.refuse(f"gauges:{self._own}".rstrip(":"), cause)
            return []
        return names

    def _find_bases(self) -> list[list[Sequence[str]]]:
        """Each base's one or two stations, and each station's gauges."""
        names, count = self._gauges, len(self._gauges)
        if self._kind == "length":
            fits = {"chain": count > 2, "apart": count > 4 and count % 4 == 0, "fixed": True}
            fits = {key: fit and count % 2 == 0 for key, fit in fits.items()}
            fits |= {"single": count > 1, "single-fixed": True}
            choices = {key: label for key, label in _OF_DIALS.items() if fits[key]}
            default = "chain" if fits["chain"] and not fits["apart"] else None
        else:
            choices = _OF_ANGLES
            default = "twist" if count == 1 or self._kind != "angle" else None
        asked = Question("layout", msg("How the gauges stand"), choices=choices, default=default)
        layout = self._ask(asked) if names and default != "twist" else default
        size = 2 if layout in ("chain", "apart", "fixed") else 1
        stations: list[Sequence[str]] = [names[at : at + size] for at in range(0, count, size)]
        self._from_support = layout in ("fixed", "single-fixed")
        if layout in ("chain", "single", "apart"):
            return [list(pair) for pair in pairwise(stations)][:: 2 if layout == "apart" else 1]
        return [] if layout == OPEN else [[station] for station in stations]

    def describe(self) -> str:
        """What was understood of the channels."""
        bases = (joined(" – ", [", ".join(at) for at in base]) for base in self._bases)
        load = msg('The load is "{}".', self._load) * (self._load != OPEN)
        used = msg("The gauge bases: {}.", joined("; ", bases)) * bool(self._bases)
        rest = [name for name in self._units if name not in (self._load, *self._gauges)]
        unused = msg("Stored, but not used: {}.", ", ".join(rest)) * bool(rest)
        return joined(
            " ",
            [msg('In "{}" and those like it:', self._own) * bool(self._own), load, used, unused],
        )

    def _is_bare(self, name: str) -> bool:
        return name in self._units and unit_kind(self._units[name]) in (None, "other")

    def _torque(self, row: Properties) -> Tables:
        kind = "torque" if self._kinds.get(self._load) == "torque" else "force"
        if self._is_bare(self._load):
            text = msg('What one unit of "{}" is worth', self._load)
            example = "1 kN*m" if kind == "torque" else "1 kN"
            self._scales[self._load] = self._ask(Question("load_scale", text, kind, "", example))
        keys: Tables = {"channel": literal(self._load)}
        keys |= {"arm": row.needed("arm")} if kind == "force" else {}
        text = msg("The beams were loaded until they failed")
        default = None if row.has_stirrups else "no"
        asked = Question("to_failure", text, choices=YES_NO, default=default)
        answer = self._interview.ask(asked)
        return keys | ({} if answer == "no" else {"to_failure": answer == "yes" or answer})

    def _scale_gauges(self) -> None:
        for name in filter(self._is_bare, self._gauges):
            if self._kind == "length":
                asked = Question("division", msg("One division of a gauge"), "length", "mm", "0.01")
                asked = replace(asked, reach=1e5)  # from a logger's count to a whole metre
            else:
                text = msg("One unit of the angles")
                asked = Question("angle_scale", text, "angle", "", "1 deg")
            self._scales[name] = self._interview.ask(asked)

    def _station(self, gauges: Sequence[str]) -> Tables:
        names = [literal(name) for name in gauges]
        if self._kind != "length":
            return {"angle": names[0]}
        key, text = "spacing", msg("Distance between the two gauges of a station")
        if len(names) == 1:
            key, text = "arm", msg("Distance from the beam's axis to a gauge")
        asked = Question(f"gauge_{key}", text, "length", "mm", "800")
        return {"gauges": names, key: self._interview.ask(asked)}

    def _length(self, row: Properties, number: int) -> str:
        if not self._from_support or len(self._bases) == 1:
            return str(row.needed("base_length"))
        text = msg("Distance from the fixed support to station {}", number)
        return self._interview.ask(Question(f"base_length:{number}", text, "length", "mm", "250"))

    def _cracks(self, length: str, spacing: str, number: int) -> Any:
        """The cracks in a base: asked, unless the base is a whole number of their spacings."""
        try:
            ratio = read_quantity(length, "length") / read_quantity(spacing, "length")
        except UnitError:
            ratio = 0.0 if OPEN in (length, spacing) else 0.5
        key, text = "cracks", msg("Number of cracks within a base")
        if self._from_support and len(self._bases) > 1:
            key, text = f"cracks:{number}", msg("Number of cracks within base {}", number)
        asked = Question(key, text, "count", example="1")
        if abs(ratio - round(ratio)) < 1e-6:
            hint = msg("If empty, the base's length over the cracks' spacing.")
            asked = replace(asked, default="", hint=hint)
        answer = self._interview.ask(asked)
        return int(answer) if answer.isdigit() else answer or round(ratio) or OPEN

    def keys(self, row: Properties, cracks: Tables | None) -> Tables:
        """The tables of the load, the gauge bases and the channels."""
        torque, bases = self._torque(row), []
        self._scale_gauges()
        for number, stations in enumerate(self._bases, start=1):
            ends = [self._station(gauges) for gauges in stations]
            base: Tables = {"name": f"B{number}", "length": self._length(row, number)}
            if cracks:
                base["cracks"] = self._cracks(base["length"], cracks["spacing"], number)
            if self._kind == "twist per length":
                self._per_length(stations[0][0], base)
            alone = len(ends) == 1 and "angle" in ends[0]
            bases.append(
                base
                | (
                    ends[0]
                    if alone
                    else dict(zip(("start", "end")[-len(ends) :], ends, strict=True))
                )
            )
        channels = {name: {"scale": scale} for name, scale in self._scales.items()}
        return {"torque": torque, "twist": bases or OPEN} | (
            {"channels": channels} if channels else {}
        )

    def _per_length(self, name: str, base: Tables) -> None:
        """A sheet takes a base's whole twist, so one that is given per length is scaled to it."""
        size = read_unit(self._units[name] or "")[0]
        try:
            self._scales[name] = f"{size * read_quantity(base['length'], 'length'):.12g} rad"
        except UnitError:
            self._scales[name] = OPEN
