"""The properties of a beam that labs tabulate, with their English, Ukrainian and Russian names."""

from dataclasses import dataclass

from model.messages import msg


@dataclass(frozen=True)
class Role:
    """A property of a beam. Its header is one of `symbols`, or has every one of `words`."""

    label: str
    kind: str
    symbols: str = "(?!)"
    words: tuple[str, ...] = ("(?!)",)


_HOOP = "stirrup|hoop|link|transverse|хомут|поперечн"
_BAR = r"\bbars?\b|rebar|reinf|longitud|steel|арм|стерж|стриж|поздовж|продольн"
_CRACK = "crack|тр[іие]щин"
_DIAMETER, _SPACING = (
    r"diam|\bdia\b|д[іи]аметр|[ø⌀∅]|\bd\b",
    r"spacing|pitch|крок|шаг|відстан|\bs\b",
)
_WIDTH, _HEIGHT = r"width|breadth|ширин|\bb\b", r"height|depth|в[иы]сот|\bh\b"
_STRENGTH, _COUNT = "strength|міцн|прочн|опір", r"number|count|\bno\b|кільк|колич|\bn\b"
_TOP, _FLANGE = r"\btop\b|upper|верхн", "flange|пол[ик]"
_THICK, _LOW = "thick|depth|height|товщ|толщ|в[иы]сот", "bottom|lower|нижн"
#: A width or a height of one of these is not the section's.
PARTS = f"{_CRACK}|{_HOOP}|{_FLANGE}|зон|zone"

#: The first role that fits a header takes it, so the particular stand before the general.
ROLES = {
    "series": Role(msg("the series"), "text", "series|group|сер[іи]я|груп+а"),
    "batch": Role(msg("the batch of concrete"), "text", "batch|mix|заміс|замес|парт[іи]я"),
    "date": Role(msg("the date"), "text", "date|дата", ("date|дата", "test|випроб|испыт")),
    "notes": Role(msg("notes"), "text", "notes?|remarks?|comments?|приміт\\w+|примечани\\w"),
    "source": Role(msg("where the readings are"), "text", "tab|sheet|file|аркуш|лист|вкладка|файл"),
    "class": Role(
        msg("the concrete's class"),
        "text",
        "class|grade|клас+",
        ("class|grade|клас", "concrete|бетон"),
    ),
    "failure": Role(
        msg("how it failed"), "text", "failure", ("fail|руйнув|разруш", "mode|type|характер|вид")
    ),
    "cracking_torque": Role(
        msg("the cracking torque"), "torque", "[tm]t?crc?(exp|test)?", (_CRACK,)
    ),
    "peak_torque": Role(
        msg("the peak torque"),
        "torque",
        "[tm]t?(u|ult|max|peak)(exp|test)?|t(exp|test)",
        ("peak|ultimate|max|fail|руйн|разруш|гранич|макс",),
    ),
    "stirrup_force": Role(
        msg("the stirrups' yield force per length"), "force per length", words=(_HOOP,)
    ),
    "stirrup_yield": Role(
        msg("the stirrups' yield strength"), "stress", "fy[wtv][km]?|rsw", (_HOOP,)
    ),
    "stirrup_spacing": Role(msg("the stirrups' spacing"), "length", "s[wtv]?", (_HOOP, _SPACING)),
    "stirrup_diameter": Role(
        msg("the stirrups' diameter"), "length", "[dø](s?w|[tv]|st)", (_HOOP, _DIAMETER)
    ),
    "hoop_width": Role(
        msg("the width of the hoop's centre line"), "length", "x[01]", (_HOOP, _WIDTH)
    ),
    "hoop_height": Role(
        msg("the height of the hoop's centre line"), "length", "y[01]", (_HOOP, _HEIGHT)
    ),
    "stirrups": Role(msg("the stirrups' diameter and spacing"), "pair", words=(_HOOP,)),
    "crack_spacing": Role(
        msg("the cracks' spacing"), "length", "[ls]crc?|srm?", (_CRACK, _SPACING)
    ),
    "crack_height": Role(
        msg("the cracks' height"), "length", "hcrc?", (_CRACK, _HEIGHT + "|глибин|глубин")
    ),
    "bars_force": Role(msg("the bars' yield force"), "force", words=(_BAR,)),
    "top_bars": Role(msg("the top bars' number and diameter"), "pair", words=(_TOP,)),
    "bars": Role(msg("the bars' number and diameter"), "pair", "as", (f"{_BAR}|{_LOW}",)),
    "top_count": Role(msg("the number of top bars"), "count", words=(_TOP, _COUNT)),
    "top_diameter": Role(msg("the top bars' diameter"), "length", words=(_TOP, _DIAMETER)),
    "bar_count": Role(msg("the number of bars"), "count", "n[bs]?", (_BAR, _COUNT)),
    "bar_diameter": Role(
        msg("the bars' diameter"), "length", "[dø][bsl]?", (_BAR, _DIAMETER + "|^bars?$")
    ),
    "cover": Role(msg("the clear cover"), "length", "c|cnom", ("cover|захисн|защитн",)),
    "bar_inset": Role(msg("the distance from the soffit to the bars' axes"), "length", "as?"),
    "bar_depth": Role(
        msg("the effective depth"),
        "length",
        "h0|deff",
        ("effective depth|робоча висота|рабочая высота",),
    ),
    "steel_modulus": Role(
        msg("the steel's modulus"), "stress", "es", (_BAR + "|стал", "modul|модул")
    ),
    "yield": Role(
        msg("the bars' yield strength"), "stress", "fyl?[km]?|σy|rs", ("yield|текуч|плинн",)
    ),
    "modulus": Role(msg("the concrete's modulus"), "stress", "e(b|c|cm|0)?", ("modul|модул",)),
    "tensile": Role(
        msg("the concrete's tensile strength"), "stress", "fc?tm?|rbt", ("tensile|розтяг|растяж",)
    ),
    "strength": Role(
        msg("the concrete's cylinder or prism strength"),
        "stress",
        "fcm?(cyl|prism)?|rb",
        (_STRENGTH, "concrete|compress|cylinder|prism|бетон|стиск|сжат|призм"),
    ),
    "arm": Role(msg("the lever arm"), "length", words=(r"\barm\b|lever|плеч",)),
    "base_length": Role(
        msg("the length of a gauge base"), "length", words=(r"gau?ge length|\bbase\b|\bбаз[аи]\b",)
    ),
    "bottom_flange_thickness": Role(
        msg("the bottom flange's thickness"), "length", words=(_LOW, _FLANGE, _THICK)
    ),
    "bottom_flange_width": Role(
        msg("the bottom flange's width"), "length", words=(_LOW, _FLANGE, _WIDTH)
    ),
    "flange_thickness": Role(
        msg("the top flange's thickness"), "length", "[ht]f", (_FLANGE, _THICK)
    ),
    "flange_width": Role(msg("the top flange's width"), "length", "bf", (_FLANGE, _WIDTH)),
    "wall": Role(msg("the wall's thickness"), "length", "t", (r"wall|ст[іе]нк",)),
    "section": Role(
        msg("the section's width and height"),
        "pair",
        "b[x×*]h",
        ("section|size|переріз|сечени|розмір|размер",),
    ),
    "width": Role(msg("the section's width"), "length", "bw?|w", (r"width|breadth|ширин|\bweb\b",)),
    "height": Role(msg("the section's height"), "length", "h", (r"height|depth|в[иы]сот",)),
    "diameter": Role(msg("the section's diameter"), "length", words=(_DIAMETER,)),
}
