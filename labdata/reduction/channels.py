"""From the numbers in a file to physical values: the sheet's corrections, then its conversions."""

import re

import numpy as np

from labdata.errors import InputError, suggest
from labdata.records import Gauge, Mask, Readings, Widths, distinct, stage_label
from labdata.sheet import ChannelKeys, CorrectionKeys, Sheet
from labdata.units import KINDS, UnitError, named, read_unit
from model.messages import msg
from model.types import Floats

#: A calibration table is extended by this share of its range, for the noise about its ends.
TABLE_MARGIN = 0.02


def _rows(fix: CorrectionKeys, stages: list[str], sheet: Sheet, place: str) -> Mask:
    def find(stage: str) -> list[int]:
        wanted = stage_label(stage)
        rows = [row for row, label in enumerate(stages) if label == wanted]
        if not rows and re.fullmatch(r"\d+\.\d+", wanted):  # a file may write 1.5 as 1.50
            rows = [
                n
                for n, label in enumerate(stages)
                if "." in label and label.rstrip("0") == wanted.rstrip("0")
            ]
        if not rows and stage in (names := distinct(stages)):
            return [names.index(stage)]
        if not rows:
            cause = msg(
                'there is no stage "{}"; they run from {} to {}', stage, stages[0], stages[-1]
            )
            raise InputError(sheet.file, place, cause)
        if rows[-1] - rows[0] >= len(rows) or (len(rows) > 1 and fix.value is not None):
            cause = msg(
                'stage {} has {} rows; name one, as in stage = "{}#2"', stage, len(rows), stage
            )
            raise InputError(sheet.file, place, cause)
        return rows

    chosen = np.zeros(len(stages), dtype=bool)
    if fix.stage is None:
        return ~chosen
    end = None if fix.onward else find(fix.through or fix.stage)[-1] + 1
    chosen[find(fix.stage)[0] : end] = True
    if not chosen.any():
        raise InputError(sheet.file, place, msg("`through` names a stage before `stage`"))
    return chosen


def corrected(sheet: Sheet, readings: Readings) -> tuple[dict[str, Floats], Mask]:
    """Copies of the channels with the sheet's corrections made, and which rows stay."""
    values = {name: channel.values.copy() for name, channel in readings.channels.items()}
    kept = np.ones(len(readings.stages), dtype=bool)
    shifts = []
    for number, fix in enumerate(sheet.correction, start=1):
        place = f"correction[{number}]"
        rows = _rows(fix, readings.stages, sheet, place)
        if fix.channel is None:
            kept &= ~rows
            continue
        channel = values[fix.channel]
        if fix.exclude:
            channel[rows] = np.nan
        elif fix.value is not None:
            channel[rows] = fix.value
        elif fix.add is not None:
            channel[rows] += fix.add
        elif fix.multiply is not None:
            channel[rows] *= fix.multiply
        elif fix.swap_with is not None:
            other = values[fix.swap_with]
            channel[rows], other[rows] = other[rows], channel[rows]
        elif fix.reset_to is not None:
            own = np.flatnonzero(rows)  # a journal may give the new setting a row of its own
            written = len(own) > 1 and channel[own[-1]] == fix.reset_to
            shifts.append((int(own[-2 if written else -1]), channel, fix.reset_to, place))
    # Latest first, so that each reset is measured from the reading as the dial showed it.
    for row, channel, reset_to, place in sorted(shifts, key=lambda shift: -shift[0]):
        if np.isnan(channel[row]):
            raise InputError(
                sheet.file, place, msg("a reset needs the reading taken just before it")
            )
        channel[row + 1 :] += channel[row] - reset_to
    return values, kept


def corrected_widths(sheet: Sheet, widths: Widths) -> Widths:
    """Crack widths with the sheet's corrections made."""
    cracks, values = np.array(widths.crack), widths.width.copy()
    for number, fix in enumerate(sheet.bending.correction if sheet.bending else (), start=1):
        place, rows = f"bending.correction[{number}]", cracks == fix.crack
        if not rows.any():
            near = suggest(fix.crack, dict.fromkeys(widths.crack))
            raise InputError(sheet.file, place, msg('there is no crack "{}". {}', fix.crack, near))
        if fix.moment is not None:
            rows &= np.isclose(widths.moment, fix.moment, rtol=1e-4)
        if not rows.any():
            raise InputError(
                sheet.file, place, msg("crack {} has no width at this moment", fix.crack)
            )
        values[rows] = fix.width or np.nan
    if not (kept := np.isfinite(values)).any():
        raise InputError(
            sheet.file, "bending.correction", msg("no width is left; exclude the test")
        )
    return Widths(widths.moment[kept], cracks[kept].tolist(), values[kept])


def _from_table(raw: Floats, keys: ChannelKeys, sheet: Sheet, name: str) -> Floats:
    x, y = np.array(sorted((reading, value) for reading, (value, _) in keys.calibration)).T
    margin = TABLE_MARGIN * (x[-1] - x[0])
    outside = raw[(raw < x[0] - margin) | (raw > x[-1] + margin)]
    if outside.size:
        cause = msg(
            "the reading {:g} lies outside the table ({:g} to {:g})", outside[0], x[0], x[-1]
        )
        raise InputError(sheet.file, f"channels.{name}.calibration", msg("{}; extend it", cause))
    piece = np.clip(np.searchsorted(x, raw), 1, len(x) - 1) - 1
    return y[piece] + (raw - x[piece]) * (np.diff(y) / np.diff(x))[piece]


def _converted(
    sheet: Sheet, name: str, raw: Floats, unit: str | None, file: str, kinds: tuple[str, ...]
) -> tuple[Floats, str]:
    keys = sheet.channels.get(name, ChannelKeys())
    if keys.calibration:
        return _from_table(raw, keys, sheet, name), keys.calibration[0][1][1]
    if keys.polynomial:
        terms = [value for value, _ in keys.polynomial]
        return np.asarray(np.polyval(terms[::-1], raw), dtype=float), keys.polynomial[0][1]
    if keys.scale:
        return raw * keys.scale[0], keys.scale[1]
    example = {"length": "0.01 mm", "force": "1 kN", "torque": "1 N*m"}.get(kinds[0], "1 deg")
    fix = msg(
        'say what one unit of it is worth, such as scale = "{}" under [channels.{}]', example, name
    )
    unit = keys.unit or unit
    if unit is None:
        raise InputError(
            sheet.file, f"channels.{name}", msg('{} gives "{}" no unit; {}', file, name, fix)
        )
    try:
        size, kind = read_unit(unit)
    except UnitError as error:
        raise InputError(
            sheet.file, f"channels.{name}", msg("{} ({}); {}", str(error), file, fix)
        ) from None
    return raw * size, kind


def convert(
    sheet: Sheet, readings: Readings, name: str, reading: Floats, kinds: tuple[str, ...]
) -> tuple[Gauge, str]:
    """A channel's readings as a quantity of one of the given kinds, and which kind that is."""
    keys = sheet.channels.get(name, ChannelKeys())
    raw = reading - keys.zero
    if keys.increments:
        if np.isnan(raw[1:]).any():
            stage = readings.stages[1 + int(np.isnan(raw[1:]).argmax())]
            cause = msg(
                "an increment is missing, so no later value is known; write 0 if none was added"
            )
            raise InputError(readings.file, msg('"{}" at stage {}', name, stage), cause)
        raw = np.nancumsum(raw)
    unit = readings.channels[name].unit
    value, kind = _converted(sheet, name, raw, unit, readings.file, kinds)
    if kind not in kinds:
        needed = msg("{} or {}", *map(named, kinds)) if kinds[1:] else named(kinds[0])
        stated = keys.scale or keys.unit or keys.calibration or keys.polynomial
        source = f"[channels.{name}]" if stated else msg('its unit "{}" in {}', unit, readings.file)
        raise InputError(
            sheet.file,
            sheet.used_channels()[name],
            msg(
                '"{}" is {} by {}, but {} is needed here, such as "{}"',
                name,
                named(kind),
                source,
                needed,
                KINDS[kinds[0]][1],
            ),
        )
    return Gauge(reading, -value if keys.reversed else value), kind
