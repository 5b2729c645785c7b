"""The boxes of the rig: the load, the gauges and their corrections."""

from dashboards.bench.editing.boxes import YES_NO, Box
from dashboards.bench.editing.groups.parts import (
    CRACKED,
    EACH,
    LEFT_OUT,
    Group,
    Rows,
    flag,
    only,
    rare,
    size,
)
from model.messages import msg

_RIG = ("_rig", "yes")


def _station(name: str, label: str, more: dict[str, str]) -> tuple[Box, ...]:
    how = f"{name}._how"
    ways = {
        "spacing": msg("Two dials"),
        "arm": msg("One dial"),
        "mirror_distance": msg("Mirror and scale"),
        "angle": msg("Inclinometer"),
    }
    return (
        Box(how, label, choices=ways | more, when=("_how", "end"), place="first"),
        Box(f"{name}.gauges", msg("Their names"), form="names", when=(how, *list(ways)[:3])),
        size(f"{name}.spacing", msg("Between the dials"), when=(how, "spacing")),
        size(f"{name}.arm", msg("From the axis to the dial"), when=(how, "arm")),
        size(f"{name}.mirror_distance", msg("To the scale"), when=(how, "mirror_distance")),
        Box(f"{name}.angle", msg("Channel"), when=(how, "angle")),
    )


_LOADS = {"": msg("One load"), "equal": msg("Two equal loads"), "two": msg("Two loads, both read")}
LOAD = Group(
    msg("Load"),
    (
        Box("_rig", msg("Readings in torsion"), choices=YES_NO),
        *only(
            _RIG,
            Box("torque.channel", msg("Name of the load")),
            Box(
                "load._how",
                msg("It is read"),
                choices={"worth": msg("In a unit"), "calibration": msg("On a proving ring")},
            ),
            Box(
                "load.worth",
                msg("Unit of the load"),
                form="worth",
                when=("load._how", "worth"),
                hint=msg("as in the file"),
            ),
            Box(
                "load.calibration",
                msg("Ring: reading and load on each line"),
                "force",
                "pairs",
                when=("load._how", "calibration"),
            ),
            size("torque.arm", msg("Lever arm"), hint=msg("none for a torque"), place="first"),
            Box("torque.lever_weight", msg("Lever's own weight"), "dowel force"),
            size("torque.lever_arm", msg("Arm of that weight")),
            *rare(
                Box("torque._loads", msg("Loads on the lever"), choices=_LOADS),
                Box("torque.couple", msg("Name of the second load"), when=("torque._loads", "two")),
                Box("torque.lever_ratio", msg("Lever ratio"), form="number", hint="1"),
                Box("load.zero", msg("Reading at no load"), form="number", hint="0"),
                flag("load.increments", msg("A row is the weight added")),
                flag("torque.to_failure", msg("The peak is a failure")),
                Box("torque.service_limit", msg("End of service range"), "torque"),
            ),
        ),
    ),
)
_READS = {
    "shear": msg("Shear strain"),
    "45 deg": msg("Strain at 45°"),
    "half bridge": msg("Half bridge"),
    "full bridge": msg("Full bridge"),
}
_MEASURED = {
    "end": msg("Two stations"),
    "angle": msg("One angle channel"),
    "strain": msg("A strain gauge"),
}
_BASES = Rows(
    "twist",
    msg("Gauge bases"),
    msg("Add a base"),
    (
        Box("name", msg("Name")),
        size("length", msg("Length")),
        Box("cracks", msg("Cracks within it"), form="number", when=CRACKED),
        Box("_how", msg("Twist is read by"), choices=_MEASURED),
        *_station("start", msg("At its start"), {"": msg("Fixed support")}),
        *_station("end", msg("At its end"), {}),
        Box("angle", msg("Channel"), when=("_how", "angle")),
        *only(
            ("_how", "strain"),
            Box("strain.channel", msg("Channel")),
            Box("strain.reads", msg("It reads"), choices=_READS),
            size("strain.radius", msg("Radius"), hint=msg("of a round bar")),
        ),
        *rare(
            size("clamp_distance", msg("From the nearer clamp")),
            size(
                "crack_heights", msg("Height of each crack"), form="list", when=CRACKED, hint=EACH
            ),
            size("crack_widths", msg("Width of each crack"), form="list", when=CRACKED, hint=EACH),
        ),
        LEFT_OUT,
    ),
    _RIG,
)
_SLIP = Rows(
    "slip",
    msg("Slip gauges across a crack"),
    msg("Add a slip gauge"),
    (
        Box("channel", msg("Channel")),
        Box("direction", msg("It reads along"), choices={"x": "x", "z": "z"}),
        size("at.x", msg("x, from the middle")),
        size("at.z", msg("z, from the soffit")),
        Box("crack", msg("Base that holds its crack"), rare=True),
        LEFT_OUT,
    ),
    _RIG,
)
_OWN_GAUGES = Rows(
    "gauges",
    msg("Gauges that differ from the rest"),
    msg("Add a gauge that differs"),
    (
        Box("name", msg("Channel")),
        Box("worth", msg("Its unit or division"), form="worth", hint="0.01 mm"),
        flag("reversed", msg("Counts the other way")),
    ),
    _RIG,
)
#: What a correction can do, by its key.
ACTIONS = {
    "reset_to": msg("The dial was reset"),
    "value": msg("It was misread"),
    "add": msg("Add a number"),
    "multiply": msg("Multiply"),
    "swap_with": msg("Two were swapped"),
    "exclude": msg("Leave it out"),
}
_CORRECTIONS = Rows(
    "correction",
    msg("Dial resets and corrections"),
    msg("Add a dial reset or a correction"),
    (
        Box("_action", msg("What happened"), choices=ACTIONS),
        Box("channel", msg("Channel")),
        Box("stage", msg("Stage")),
        Box("reset_to", msg("Then it was set to"), form="number", when=("_action", "reset_to")),
        Box("value", msg("True reading"), form="number", when=("_action", "value")),
        Box("add", msg("Number"), form="number", when=("_action", "add")),
        Box("multiply", msg("Number"), form="number", when=("_action", "multiply")),
        Box("swap_with", msg("Other channel"), when=("_action", "swap_with")),
        flag("onward", msg("And all later stages"), rare=True),
        Box("through", msg("Or up to stage"), rare=True),
        Box("reason", msg("Reason"), rare=True),
    ),
    _RIG,
)
GAUGES = Group(
    msg("Gauges"),
    only(
        _RIG,
        size("dials.worth", msg("One dial division"), form="worth"),
        Box("dials.revolution", msg("Divisions in one turn"), form="number"),
        size("dials.travel", msg("Travel of a dial")),
    ),
    (_BASES, _SLIP, _OWN_GAUGES, _CORRECTIONS),
)
