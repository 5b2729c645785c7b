"""National Instruments TDMS files: one table a group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from ingest import limits
from ingest.cells import Encoding, detect_encoding, doubt_about, marker_values, split_label
from ingest.formats.tdms.opening import as_bytes, ends_within_a_header, opened, undecoded
from ingest.formats.waveforms import Axis, describe_rates, is_measured, with_times
from ingest.tables import Column, Contents, Fault, Hints, Kind, Table
from labdata.errors import InputError, suggest
from labdata.files import arrays
from model.messages import msg

# A channel has a few, and npTDMS goes through as many as a damaged file claims.
_MOST_SCALES = 1000
_KINDS: dict[str, Kind] = {"M": "time", "O": "text"}
# npTDMS applies these. Given any other, it hands over the raw values without an error.
_APPLIED = {"Polynomial", "Linear", "RTD", "Strain", "Table", "Thermistor", "Thermocouple"}
_APPLIED |= {"Add", "Subtract", "AdvancedAPI"}
# A waveform without a start has 1904, or in some programs 1970.
_EARLIEST = np.datetime64("1971-01-01")


def recognises(start: bytes) -> bool:
    """Whether a file begins with a segment of data or of an index."""
    return start.startswith((b"TDSm", b"TDSh"))


def _decoded(text: str, encoding: Encoding) -> str:
    return encoding.decode(data) if (data := as_bytes(text)) else text


@dataclass
class _Group:
    path: Path
    name: str
    encoding: Encoding
    markers: list[float]
    # The group's and the channels' names as npTDMS knows them.
    key: str
    channels: list[str] = field(default_factory=list)
    reciprocal: set[str] = field(default_factory=set)
    columns: list[Column] = field(default_factory=list)
    # What each of the last columns is made from, and its length.
    axes: dict[Axis, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def batches(self) -> Iterator[pa.RecordBatch]:
        step = limits.BATCH_CELLS // len(self.columns)
        with opened(self.path, []) as file:
            channels = [file[self.key][name] for name in self.channels]
            length = max(map(len, channels))
            for start in range(0, length, step):
                rows = np.arange(start, min(start + step, length))
                columns = [
                    self._array(column, channel, start, len(rows))
                    for column, channel in zip(self.columns, channels, strict=False)
                ]
                for (first, interval), end in self.axes.items():
                    times = np.where(rows < end, first + interval * rows, np.nan)
                    columns.append(arrays.floats(times))
                yield arrays.batch(columns, rows + 1)

    def _array(self, column: Column, channel: Any, start: int, count: int) -> pa.Array:
        """A channel's values, with nulls after its end."""
        with undecoded():
            data = channel[start : start + count]
        if column.kind == "text":
            texts = [_decoded(text, self.encoding) for text in data]
            return arrays.strings([*texts, *[None] * (count - len(data))])
        values = np.full(count, np.nan)
        if column.kind == "time":
            values[: len(data)] = (data - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        elif len(data):
            with np.errstate(all="ignore"):
                values[: len(data)] = data
                values = 1 / values if channel.name in self.reciprocal else values
            values[np.isin(values, self.markers)] = np.nan
        return arrays.floats(values)


def read(path: Path, hints: Hints) -> Contents:
    """The groups that hold readings, scaled as the file says. `sheet` selects one."""
    with path.open("rb") as stream:
        if stream.read(4) == b"TDSh":
            raise InputError(
                path, "", msg("is only the index of a recording. Name its .tdms file.")
            )
    warnings: list[str] = []
    with opened(path, warnings) as file:
        channels = [channel for group in file.groups() for channel in group.channels()]
        texts = [text for c in channels for text in (c.group_name, c.name, _unit(c))]
        encoding = detect_encoding(b"\n".join(map(as_bytes, texts)), path, hints.encoding)
        warnings += doubt_about(encoding)
        markers = marker_values(hints)
        groups = [
            _Group(path, _decoded(group.name, encoding), encoding, markers, group.name)
            for group in file.groups()
        ]
        names = [group.name for group in groups]
        if hints.sheet is not None and hints.sheet not in names:
            cause = msg('there is no group "{}". {}', hints.sheet, suggest(hints.sheet, names))
            raise InputError(path, "sheet", cause)
        origin = min(filter(None, map(_start, channels)), default=0.0)
        tables: list[Table] = []
        for group in groups:
            if hints.sheet in (None, group.name) and any(map(len, file[group.key].channels())):
                warnings += _describe(group, file, origin)
                tables += [group] * bool(group.columns)
        cut_off = file.file_status.incomplete_final_segment
    if cut_off or ends_within_a_header(path):
        warnings.insert(0, msg("The recording is cut off, so its last readings may be missing."))
    return Contents(tables, warnings)


def _unit(channel: Any) -> str:
    return str(channel.properties.get("unit_string", "")).strip()


def _describe(table: _Group, file: Any, origin: float) -> list[str]:
    """Give a table its columns, and return the warnings about them."""
    group, path = file[table.key], table.path
    limits.check_columns(path, table.name, len(group.channels()))
    warnings, columns = [], []
    for channel in group.channels():
        label = _decoded(channel.name, table.encoding)
        if len(channel) > path.stat().st_size:
            raise InputError(path, label, msg("is damaged: it claims more values than fit."))
        owners = (channel.properties, group.properties, file.properties)
        if any(int(owner.get("NI_Number_Of_Scales", 0)) > _MOST_SCALES for owner in owners):
            raise InputError(path, label, msg("is damaged: its number of scales is absurd."))
        scales = _scales(owners)
        if scales == ["Reciprocal"] and not channel.scaler_data_types:
            table.reciprocal.add(channel.name)
        elif unknown := [scale for scale in scales if scale not in _APPLIED]:
            warnings.append(
                msg(
                    'Left out {}: its values are raw, and its scale "{}" cannot be applied here. '
                    "Export it scaled from LabVIEW or DIAdem.",
                    label,
                    _decoded(unknown[0], table.encoding),
                )
            )
            continue
        elif not scales and channel.properties.get("NI_Scaling_Status") == "unscaled":
            doubt = msg("{} is marked as unscaled, but has no scale. Check its values.", label)
            warnings.append(doubt)
        plain = not len(channel) or channel.dtype.kind in "fiub"
        kind = "number" if plain else _KINDS.get(channel.dtype.kind)
        if kind is None:
            warnings.append(msg("Left out {}, whose values are {}.", label, str(channel.dtype)))
            continue
        name, unit = split_label(label)
        stated = _decoded(_unit(channel), table.encoding)
        if stated and stated != unit:
            name, unit = label, stated
        columns.append(Column(name, unit, kind, label, utc=kind == "time"))
        table.channels.append(channel.name)
    if columns:
        _add_times(table, columns, [group[name] for name in table.channels], origin)
    return warnings + describe_rates(table.columns, list(table.axes))


def _scales(owners: Sequence[dict[str, Any]]) -> list[str]:
    """The scales still to be applied: the channel's, or else its group's or the file's."""
    for stated in owners:
        scales = [str(own) for key, own in stated.items() if key.endswith("]_Scale_Type")]
        due = stated.get("NI_Scaling_Status") != "scaled" and stated.get("NI_Number_Of_Scales", 1)
        if scales and due:
            return scales
    return []


def _add_times(table: _Group, columns: list[Column], channels: list[Any], origin: float) -> None:
    lengths: dict[Axis, int] = {}
    axes: list[Axis | None] = []
    for channel in channels:
        if axis := _axis(channel, origin) if len(channel) else None:
            # A multiplexer reads the channels of one scan in turn.
            near = (a for a in lengths if a[1] == axis[1] and abs(a[0] - axis[0]) < a[1] / 2)
            axis = next(near, axis)
            lengths[axis] = max(len(channel), lengths.get(axis, 0))
        axes.append(axis)
    columns = [replace(c, rate_unknown=not axis) for c, axis in zip(columns, axes, strict=True)]
    usual = next(iter(lengths), None)
    axes = [axis if len(own) else usual for axis, own in zip(axes, channels, strict=True)]
    table.columns, timed = with_times(columns, axes)
    table.axes = {axis: lengths[axis] for axis in timed}


def _start(channel: Any) -> float | None:
    """When a waveform began, in seconds since 1970."""
    start = channel.properties.get("wf_start_time")
    if not isinstance(start, np.datetime64) or not start > _EARLIEST:
        return None
    return float((start - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def _axis(channel: Any, origin: float) -> Axis | None:
    """A waveform's axis, from the start of the file's first one, if the file states it."""
    stated = channel.properties
    start, step = stated.get("wf_start_offset", 0.0), stated.get("wf_increment")
    name, unit = stated.get("wf_xname") or "Time", stated.get("wf_xunit_string") or "s"
    if (name, unit) != ("Time", "s") or not isinstance(start, float) or not isinstance(step, float):
        return None
    start += round((_start(channel) or origin) - origin, 6)
    # DAQmx streams by the hardware's clock, however few readings it says that it writes at once.
    singly = stated.get("wf_samples") == 1 and not channel.scaler_data_types
    return (start, step) if is_measured(start, step, singly) else None
