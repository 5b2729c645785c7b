"""A commented sheet to fill in."""

import json
from collections.abc import Mapping, Sequence

from labdata.units import UnitError, read_unit

_DIVISIONS = ("div", "divs", "division", "divisions", "дел", "под", "skt")
_TEMPLATE = """\
# A torsionlab test sheet. The values below are examples: replace them with your beam's.
# Every quantity is text with its unit: "100 mm", "4 in", "250000 kgf/cm2", "2,5 кН".

id = {id}
# series = "A"                    # groups tests in the report
# batch = "mix 1"                 # of concrete
# date = 2026-01-31
# notes = ""
# attachments = ["photos/B1.jpg"]

[section]
shape = "rectangle"               # or tee, i, box, circle, tube, hollow-core, polygon, given
width = "100 mm"                  # tee: height, web, top_flange = {{ width, thickness }}
height = "200 mm"                 # i: as tee, with bottom_flange.  box: width, height, wall
bars = [                          # x across from the middle, z up from the soffit
  {{ x = "-25 mm", z = "25 mm", diameter = "10 mm" }},
  {{ x = "25 mm", z = "25 mm", diameter = "10 mm" }},
]

[concrete]
modulus = "25 GPa"
poisson = 0.2
# compressive_strength = "28 MPa" # or class = "C16/20"; either can stand for the modulus
# tensile_strength = "2.2 MPa"
# prism_moduli = ["24.1 GPa", "25.3 GPa"]

[steel]
modulus = "200 GPa"
# yield_strength = "500 MPa"

# [stirrups]                      # closed hoops; they need the strengths above
# diameter = "6 mm"
# spacing = "100 mm"
# cover = "14 mm"                 # clear

[cracks]                          # delete this table for a beam with no normal cracks
height = "150 mm"
spacing = "300 mm"
# kind = "formed"                 # by inserts; or "bending", the default

# [results]                       # what was observed; with this alone, a test needs no readings
# cracking_torque = "1.1 kN*m"
# peak_torque = "2.4 kN*m"

[readings]
files = [{file}]
{hints}{found}
[channels]                        # what one number is worth, where the file gives no unit
{channels}

[torque]
channel = {load}
{arm}
# couple = true                   # two equal loads, each at this arm
# lever_ratio = 5                 # the load is multiplied by a lever before it reaches the arm
# to_failure = true

[[twist]]                         # one such table for each gauge base
name = "B1"
length = "300 mm"
cracks = 1                        # within the base; 0 on a control beam
# clamp_distance = "400 mm"       # from the nearer clamp; give it for a tee or an I
{stations}

# [[slip]]                        # a gauge across a crack is the best evidence of Knag
# channel = "D5"
# direction = "x"
# at = {{ x = "50 mm", z = "25 mm" }}

# [bending]                       # a test of crack widths needs only this below [steel]
# angle = "0 deg"
# widths = "widths.csv"           # columns: Moment (kN*m), w1 (mm), w2 (mm), ...
"""


def _quoted(text: object) -> str:
    return json.dumps(text, ensure_ascii=False)


def _kind(unit: str | None) -> str | None:
    try:
        return read_unit(unit)[1] if unit else None
    except UnitError:
        return None if unit and unit.lower().strip(".") in _DIVISIONS else "other"


def sheet_template(
    test_id: str,
    file: str,
    channels: Sequence[tuple[str, str | None]] = (),
    hints: Mapping[str, object] | None = None,
) -> str:
    """A sheet whose channels are proposed from a file's (name, unit) pairs, where given."""
    kinds = {name: _kind(unit) for name, unit in channels}
    load = next((name for name, kind in kinds.items() if kind in ("torque", "force")), "Load")
    dials = [name for name, kind in kinds.items() if kind in ("length", None) and name != load]
    angle = next((name for name, kind in kinds.items() if kind == "angle"), None)
    if len(dials) < 4 and angle:
        used, stations = [], f"angle = {_quoted(angle)}"
    else:
        used = dials[:4] if len(dials) >= 4 else ["D1", "D2", "D3", "D4"]
        stations = "\n".join(
            f'{key} = {{ gauges = [{_quoted(a)}, {_quoted(b)}], spacing = "1000 mm" }}'
            for key, (a, b) in (("start", used[:2]), ("end", used[2:]))
        )
    scales = [f'{_quoted(name)} = {{ scale = "0.001 mm" }}' for name in used if not kinds.get(name)]
    listed = "".join(
        f"#   {_quoted(name)}  {_quoted(unit or 'no unit')}\n" for name, unit in channels
    )
    return _TEMPLATE.format(
        id=_quoted(test_id),
        file=_quoted(file),
        hints="".join(f"{key} = {_quoted(value)}\n" for key, value in (hints or {}).items()),
        found=f"# The channels of this file, with their units:\n{listed}" if channels else "",
        channels="\n".join(scales) or '# D1 = { scale = "0.001 mm" }',
        load=_quoted(load),
        arm=("# " if kinds.get(load) == "torque" else "")
        + 'arm = "500 mm"                    # of the lever; none if the channel is a torque',
        stations=stations,
    )
