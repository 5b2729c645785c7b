"""National Instruments TDMS files: one table a group."""

import errno
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from ingest import limits
from ingest.cells import rough_value, split_label
from ingest.formats.waveforms import TIME_COLUMN, has_time, is_measured
from ingest.tables import Column, Contents, Fault, Hints, Kind, Table
from labdata.errors import InputError, suggest
from labdata.files import arrays
from model.lazy import LazyModule
from model.messages import msg

nptdms = LazyModule("nptdms")

_CELLS_IN_BATCH = 2_000_000
# A channel has a few, and npTDMS goes through as many as a damaged file claims.
_MOST_SCALES = 1000
_KINDS: dict[str, Kind] = {"M": "time", "O": "text"}


def recognises(start: bytes) -> bool:
    """Whether a file begins with a segment of data or of an index."""
    return start.startswith((b"TDSm", b"TDSh"))


class _Complaints(logging.Handler):
    """Collects what npTDMS would print, such as that it does not know a channel's scale."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: dict[str, None] = {}

    def emit(self, record: logging.LogRecord) -> None:
        self.messages[f"The TDMS reader reports: {record.getMessage()}"] = None


@contextmanager
def _opened(path: Path, warnings: list[str]) -> Iterator[Any]:
    complaints, logger = _Complaints(), logging.getLogger("nptdms")
    level = nptdms.log.log_manager.console_handler.level
    logger.addHandler(complaints)
    nptdms.log.log_manager.console_handler.setLevel(logging.CRITICAL)
    try:
        # Given a path, npTDMS would trust an index file beside it, which may be out of date.
        with path.open("rb") as stream, nptdms.TdmsFile.open(stream) as file:
            yield file
    except InputError:
        raise
    except Exception as error:  # npTDMS raises a dozen kinds on a damaged file, Exception too.
        # A damaged offset makes the system refuse to seek.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise InputError(path, "", msg("cannot be read: {}.", error.strerror)) from error
        raise InputError(path, "", msg("is a damaged TDMS file ({}).", str(error))) from error
    finally:
        logger.removeHandler(complaints)
        nptdms.log.log_manager.console_handler.setLevel(level)
    warnings += [message for message in list(complaints.messages)[:5] if message not in warnings]


@dataclass
class _Group:
    path: Path
    name: str
    columns: list[Column]
    markers: list[float]
    channels: list[str] = field(default_factory=list)
    # The first reading's time and the step, if the last column is made from them.
    axis: tuple[float, float] | None = None
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def batches(self) -> Iterator[pa.RecordBatch]:
        step = _CELLS_IN_BATCH // len(self.columns)
        with _opened(self.path, self.warnings) as file:
            channels = [file[self.name][name] for name in self.channels]
            length = max(map(len, channels))
            for start in range(0, length, step):
                count = min(step, length - start)
                columns = [
                    self._array(column, channel[start : start + count], count)
                    for column, channel in zip(self.columns, channels, strict=False)
                ]
                rows = np.arange(start, start + count)
                if self.axis:
                    columns.append(arrays.floats(self.axis[0] + self.axis[1] * rows))
                yield arrays.batch(columns, rows + 1)

    def _array(self, column: Column, data: Any, count: int) -> pa.Array:
        """A channel's values, with nulls after its end."""
        if column.kind == "text":
            return arrays.strings([*data, *[None] * (count - len(data))])
        values = np.full(count, np.nan)
        if column.kind == "time":
            values[: len(data)] = (data - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        elif len(data):
            with np.errstate(invalid="ignore"):
                values[: len(data)] = data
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
    with _opened(path, warnings) as file:
        names = [group.name for group in file.groups()]
        if hints.sheet is not None and hints.sheet not in names:
            cause = msg('there is no group "{}". {}', hints.sheet, suggest(hints.sheet, names))
            raise InputError(path, "sheet", cause)
        chosen = [group for group in file.groups() if hints.sheet in (None, group.name)]
        tables: list[Table] = [
            _table(path, group, hints) for group in chosen if any(map(len, group.channels()))
        ]
        cut_off = file.file_status.incomplete_final_segment
    if cut_off or _ends_within_a_header(path):
        warnings.insert(0, msg("The recording is cut off, so its last readings may be missing."))
    return Contents([table for table in tables if table.columns], warnings)


def _table(path: Path, group: Any, hints: Hints) -> _Group:
    if len(group.channels()) > limits.COLUMNS:
        cause = msg(
            "there are {} channels, and the limit is {}.", len(group.channels()), limits.COLUMNS
        )
        raise InputError(path, group.name, cause)
    markers = [value for value in map(rough_value, hints.missing) if value is not None]
    table = _Group(path, group.name, [], markers)
    for channel in group.channels():
        if len(channel) > path.stat().st_size:
            raise InputError(path, channel.name, msg("is damaged: it claims more values than fit."))
        owners = (channel.properties, group.properties)
        if any(int(owner.get("NI_Number_Of_Scales", 0)) > _MOST_SCALES for owner in owners):
            raise InputError(path, channel.name, msg("is damaged: its number of scales is absurd."))
        plain = not len(channel) or channel.dtype.kind in "fiub"
        kind = "number" if plain else _KINDS.get(channel.dtype.kind)
        if kind is None:
            table.warnings.append(
                msg("Left out {}, whose values are {}.", channel.name, channel.dtype)
            )
            continue
        name, unit = split_label(channel.name)
        stated = str(channel.properties.get("unit_string", "")).strip()
        if stated and stated != unit:
            name, unit = channel.name, stated
        table.columns.append(Column(name, unit, kind, channel.name))
        table.channels.append(channel.name)
    axes = {_axis(group[name]) for name in table.channels if len(group[name])}
    if len(axes) == 1 and not has_time(table.columns) and (axis := axes.pop()):
        table.axis = axis
        table.columns.append(TIME_COLUMN)
    return table


def _axis(channel: Any) -> tuple[float, float] | None:
    """The time of a waveform's first reading and its step in seconds, if the file states them."""
    stated = channel.properties
    start, step = stated.get("wf_start_offset", 0.0), stated.get("wf_increment")
    name, unit = stated.get("wf_xname") or "Time", stated.get("wf_xunit_string") or "s"
    if (name, unit) != ("Time", "s") or not isinstance(start, float) or not isinstance(step, float):
        return None
    # DAQmx streams by the hardware's clock, however few readings it says that it writes at once.
    singly = stated.get("wf_samples") == 1 and not channel.scaler_data_types
    return (start, step) if is_measured(start, step, singly) else None


def _ends_within_a_header(path: Path) -> bool:
    """Whether the chain of segments misses the file's end. npTDMS passes over this in silence."""
    size, position = path.stat().st_size, 0
    with path.open("rb") as stream:
        while position + 28 <= size:
            stream.seek(position)
            lead_in = stream.read(28)
            big_endian = lead_in[4] & 0x40
            position += 28 + int.from_bytes(lead_in[12:20], "big" if big_endian else "little")
    return position != size
