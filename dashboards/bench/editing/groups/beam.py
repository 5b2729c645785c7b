"""The boxes of the beam, and of what was observed."""

from dataclasses import replace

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
from labdata.sheet import SHAPES
from model.messages import msg


def _of_shapes(*boxes: Box) -> tuple[Box, ...]:
    def shapes(box: Box) -> list[str]:
        return [name for name, (_, keys) in SHAPES.items() if box.path.split(".")[1] in keys]

    return tuple(replace(box, when=("section.shape", *shapes(box))) for box in boxes)


_SHAPES = {
    "rectangle": msg("Rectangle"),
    "tee": msg("T-beam"),
    "i": msg("I-beam"),
    "box": msg("Box"),
    "circle": msg("Circle"),
    "tube": msg("Tube"),
    "hollow-core": msg("Hollow-core slab"),
    "polygon": msg("Polygon"),
    "given": msg("Known torsion constant"),
}
_CONCRETE = ("_material", "concrete")

TEST = Group(
    msg("Test"),
    (
        Box("id", msg("Id")),
        Box("series", msg("Series")),
        Box("batch", msg("Batch of concrete")),
        Box("date", msg("Date")),
        Box("notes", msg("Notes"), place="wide"),
        flag("simulated", msg("Simulated readings"), rare=True),
        LEFT_OUT,
    ),
)
SECTION = Group(
    msg("Section"),
    (
        Box("section.shape", msg("Shape"), choices={s: _SHAPES.get(s, s) for s in SHAPES}),
        *_of_shapes(
            size("section.width", msg("Width")),
            size("section.height", msg("Height")),
            size("section.web", msg("Web")),
            size("section.wall", msg("Wall")),
            size("section.diameter", msg("Diameter")),
            size("section.top_flange.width", msg("Top flange width")),
            size("section.top_flange.thickness", msg("Top flange thickness")),
            size("section.bottom_flange.width", msg("Bottom flange width")),
            size("section.bottom_flange.thickness", msg("Bottom flange thickness")),
            Box("section.cores", msg("Number of cores"), form="number"),
            size("section.core_diameter", msg("Core diameter")),
            size("section.core_spacing", msg("Core spacing")),
            size("section.outline", msg("Corners: x and z on each line"), form="points"),
            Box("section.torsion_constant", msg("Torsion constant"), "torsion constant"),
        ),
    ),
    (
        Rows(
            "section.bars",
            msg("Bars"),
            msg("Add a bar"),
            (
                size("x", msg("x, from the middle")),
                size("z", msg("z, from the soffit")),
                size("diameter", msg("Bar diameter")),
            ),
        ),
    ),
)
MATERIALS = Group(
    msg("Materials"),
    (
        Box(
            "_material",
            msg("Material"),
            choices={"concrete": msg("Concrete"), "metal": msg("Metal")},
        ),
        Box("material.shear_modulus", msg("Shear modulus"), "modulus", when=("_material", "metal")),
        *only(
            _CONCRETE,
            Box("concrete.compressive_strength", msg("Compressive strength"), "stress"),
            Box("concrete.class", msg("Or class"), hint="C16/20"),
            Box(
                "concrete.modulus",
                msg("Concrete modulus"),
                "modulus",
                hint=msg("from the strength"),
            ),
            Box(
                "concrete.tensile_strength",
                msg("Tensile strength"),
                "stress",
                hint=msg("from the strength"),
            ),
            Box("steel.yield_strength", msg("Steel yield strength"), "stress"),
            *rare(
                Box("concrete.prism_moduli", msg("Moduli of prisms"), "modulus", "list", hint=EACH),
                Box("concrete.poisson", msg("Poisson's ratio"), form="number", hint="0.2"),
                Box("steel.modulus", msg("Steel modulus"), "modulus"),
                Box(
                    "steel.surface",
                    msg("Surface of the bars"),
                    choices={"ribbed": msg("Ribbed"), "plain": msg("Smooth")},
                ),
                Box("steel.yield_force", msg("Yield force of all bars"), "force"),
                size("section.cover", msg("Clear cover of the bars")),
            ),
        ),
    ),
)
STIRRUPS = Group(
    msg("Stirrups"),
    (
        Box("_stirrups", msg("Closed stirrups"), choices=YES_NO, when=_CONCRETE),
        *only(
            ("_stirrups", "yes"),
            size("stirrups.diameter", msg("Stirrup diameter")),
            size("stirrups.spacing", msg("Stirrup spacing")),
            size("stirrups.cover", msg("Clear cover")),
            Box(
                "stirrups.yield_strength",
                msg("Stirrup yield strength"),
                "stress",
                hint=msg("as the bars"),
            ),
            *rare(
                size("stirrups.width", msg("Or centre line's width")),
                size("stirrups.height", msg("Centre line's height")),
                Box("stirrups.yield_force", msg("Or yield force per length"), "force per length"),
            ),
        ),
    ),
)
_KINDS = {
    "": msg("None: a control"),
    "bending": msg("Made by bending"),
    "formed": msg("Formed by inserts"),
}
CRACKS = Group(
    msg("Cracks before the test"),
    (
        Box("cracks.kind", msg("Normal cracks"), choices=_KINDS, when=_CONCRETE),
        *only(
            CRACKED,
            size("cracks.height", msg("Crack height"), form="one or two"),
            size("cracks.spacing", msg("Crack spacing")),
            *rare(
                size("cracks.height_scatter", msg("Scatter of the heights")),
                Box("cracks.moment", msg("Or the moment that made them"), "moment"),
                Box("cracks.angle", msg("Angle of that moment"), "angle"),
            ),
        ),
    ),
)
RESULTS = Group(
    msg("Observed results"),
    (
        Box("results.cracking_torque", msg("Cracking torque"), "moment"),
        Box("results.cracking_twist", msg("Twist at cracking"), "twist rate"),
        Box("results.peak_torque", msg("Peak torque"), "moment"),
        Box("results.peak_twist", msg("Twist at the peak"), "twist rate"),
        Box("results.failure", msg("How it failed"), place="wide"),
    ),
    hint=msg("What you saw in the test, or all that a paper gives. It needs no readings."),
)
WIDTHS = Group(
    msg("Crack widths in bending"),
    (
        Box("_widths", msg("Widths are measured"), choices=YES_NO, when=_CONCRETE),
        *only(
            ("_widths", "yes"),
            Box("bending.angle", msg("Angle of the moment"), "angle", hint="0"),
            Box("bending.cracking_moment", msg("Cracking moment"), "moment"),
            Box("bending.ultimate_moment", msg("Ultimate moment"), "moment"),
            flag("bending.long_term", msg("Long-term load"), rare=True),
        ),
    ),
)
