"""A sheet's tables as the form sees them, and back.

The form has choices that a sheet only implies, and one division for all the dials.
"""

from collections import Counter
from copy import deepcopy
from typing import Any

from dashboards.bench.editing.boxes import worth_keys
from dashboards.bench.editing.groups import ACTIONS
from dashboards.bench.sheet_edits import Tables, get, put, rows_at
from labdata.sheet import listed

_SHARED = ("worth", "revolution", "travel")
_CHOICES = ("_how", "_action", "_loads", "_material", "_rig", "_stirrups", "_widths")
_CURVED = ("calibration", "polynomial")
#: The tables that go when a choice is turned off.
_SWITCHED = {
    "_rig": ("torque", "readings", "channels", "twist", "slip", "correction"),
    "_stirrups": ("stirrups",),
    "_widths": ("bending",),
    "cracks.kind": ("cracks",),
}


def _first(table: Any, keys: Any, otherwise: str = "") -> str:
    given = (key for key in keys if get(table, key) is not None and get(table, key) is not False)
    return next(given, otherwise)


def _dials(tables: Tables) -> list[str]:
    bases, ends = rows_at(tables, "twist"), ("start", "end")
    names = [n for base in bases for end in ends for n in listed(get(base, (end, "gauges")))]
    names += [gauge.get("channel") for gauge in rows_at(tables, "slip")]
    return list(dict.fromkeys(str(name) for name in names if name is not None))


def unread_gauges(view: Tables) -> set[str]:
    """The gauges that have keys of their own, but no place in the rig."""
    paths = ("angle", "start.angle", "end.angle", "strain.channel")
    read = [get(base, path) for base in rows_at(view, "twist") for path in paths]
    read += [get(view, "torque.channel"), get(view, "torque.couple"), *_dials(view)]
    return {str(row.get("name", "")) for row in rows_at(view, "gauges")} - set(map(str, read))


def _with_worth(keys: Tables) -> Tables:
    return {"worth" if key in ("unit", "scale") else key: value for key, value in keys.items()}


def _channels_seen(view: Tables) -> None:
    channels = {name: _with_worth(keys) for name, keys in view.pop("channels", {}).items()}
    view["load"] = channels.pop(str(get(view, "torque.channel")), {})
    view["load"]["_how"] = "calibration" if "calibration" in view["load"] else "worth"
    dials, view["dials"] = _dials(view), {}
    for key in _SHARED:
        values = [get(channels, (dial, key)) for dial in dials]
        if values and None not in values:
            view["dials"][key] = Counter(values).most_common(1)[0][0]
    view["gauges"] = []
    for name, keys in channels.items():
        shared = view["dials"] if name in dials else {}
        if own := {key: value for key, value in keys.items() if shared.get(key) != value}:
            view["gauges"].append({"name": name} | own)


def _base_choices(base: Tables) -> None:
    """Say how a base is read. One with nothing in it yet has two dials at each end."""
    base["_how"] = _first(base, ("angle", "strain"), "end")
    for end in ("start", "end"):
        fixed = end == "start" and "end" in base and "start" not in base
        how = _first(base.get(end), ("arm", "mirror_distance", "angle"), "spacing")
        base.setdefault(end, {})["_how"] = "" if fixed else how


def new_row(path: str) -> Tables:
    """The choices of a row that has just been added."""
    row: Tables = {"_action": "reset_to"} if path == "correction" else {}
    if path == "twist":
        _base_choices(row)
    return row


def seen(tables: Tables) -> Tables:
    """A sheet's tables, with the form's own choices among them."""
    view = deepcopy(tables)
    for path in ("twist", "slip", "correction"):
        put(view, path, rows_at(view, path) or None)
    view["_material"] = "metal" if "material" in view else "concrete"
    for choice in ("_rig", "_stirrups", "_widths"):
        view[choice] = "yes" * (_SWITCHED[choice][0] in view)
    if "cracks" in view:
        view["cracks"].setdefault("kind", "bending")
    view.setdefault("steel", {}).setdefault("surface", "ribbed")
    if couple := get(view, "torque.couple"):
        view["torque"]["_loads"] = "equal" if couple is True else "two"
        put(view, "torque.couple", None if couple is True else couple)
    _channels_seen(view)
    for base in rows_at(view, "twist"):
        _base_choices(base)
    for fix in rows_at(view, "correction"):
        fix["_action"] = _first(fix, ACTIONS, "reset_to")
    return view


def _channels_meant(view: Tables) -> Tables:
    load, shared = view.pop("load", {}), view.pop("dials", {})
    if "worth" in load or "calibration" in load:
        load.pop("polynomial", None)
    channels = {str(get(view, "torque.channel") or ""): load}
    channels |= {dial: dict(shared) for dial in _dials(view)}
    for row in view.pop("gauges", []):
        keys = channels.setdefault(str(row.pop("name", "")), {})
        if "worth" not in row and any(key in row for key in _CURVED):
            keys.pop("worth", None)
        keys.update(row)
    for keys in channels.values():
        keys.update(worth_keys(keys.pop("worth", "")))
    channels.pop("", None)
    return channels


def _bare(value: Any) -> Any:
    """Without the form's own choices, and the tables that this leaves empty."""
    if isinstance(value, list):
        return [_bare(item) for item in value]
    if not isinstance(value, dict):
        return value
    kept = {key: _bare(item) for key, item in value.items() if key not in _CHOICES}
    return {key: item for key, item in kept.items() if item not in (None, {}, [])}


def meant(view: Tables) -> Tables:
    """The sheet's tables that a form stands for."""
    view = deepcopy(view)
    if get(view, "torque._loads") == "equal":
        view["torque"]["couple"] = True
    for fix in rows_at(view, "correction"):
        fix["exclude"] = fix.get("_action") == "exclude" or None
    view["channels"] = _channels_meant(view)
    view.pop("concrete" if view.get("_material") == "metal" else "material", None)
    if get(view, "section.shape") != "polygon":
        put(view, "section.holes", None)
    for choice, keys in _SWITCHED.items():
        for key in () if get(view, choice) else keys:
            view.pop(key, None)
    for path, usual in (("cracks.kind", "bending"), ("steel.surface", "ribbed")):
        if get(view, path) == usual:
            del view[path.split(".")[0]][path.split(".")[1]]
    tables = _bare(view)
    # A table that is turned on stays while it is empty, so that its first missing key is marked.
    needed = [keys[0] for choice, keys in _SWITCHED.items() if get(view, choice)]
    needed += ["cracks"] * ("cracks" in view)
    needed += ["material" if view.get("_material") == "metal" else "concrete"]
    return tables | {key: {} for key in needed if key not in tables}
