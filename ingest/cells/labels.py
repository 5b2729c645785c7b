"""A column's header into its name and its unit. What the unit means is decided elsewhere."""

import re
import unicodedata
from functools import lru_cache

from labdata.units.spellings import DEGREE_WORDS, spelt

_SYMBOLS = (
    "[kmµμucdnMG]?(?:m|N|Pa|V|A|g|s|Hz|rad|Ohm|Ω|W|J|T|l|bar|ε|strain)|daN|hPa|[kd]?gf|tf|t|H|K"
    "|lbf?s?|kips?|kp|Mp|ozf?|[kM]?psi|ksi|in|inch(?:es)?|ft|mils?|thou|deg(?:ree)?s?|grad|gon"
    "|radians?|(?:deg ?|[°º˚] ?)?[CF]|[°º˚%‰℃]|secs?|seconds?|msec|min(?:ute)?s?|h|hrs?|hours?|d"
    "|days?|rpm|rev|div(?:ision)?s?|counts?|digits?|ppm|[µμu][eE]|micro_?(?:m|ns?|strains?)"
    "|(?:kilo|milli|centi|micro|mega)?(?:newton|met(?:er|re)|volt|gram|pascal)s?|tonn?e?s?|tonf"
    "|[Cc]elsius|цельси[йя]"
    "|pounds?|foot|percent|arc(?:sec|min)|Skt"
    "|(?:[kmcM]?N|daN|k?gf|kg|kp|tf)[cm]?m|ozin|(?:in|ft)lbf?|lbf?(?:in|ft)"
    "|(?:мк|да|[кмсдМГ])?(?:м|Н|H|Па|В|А|г|с|Гц|рад|Ом)|(?:[кМ]?Н|кгс|тс)[см]?м|кгс|тс|т|°С"
    "|град(?:ус(?:ы|ов|и|ів)?)?|мин|хв|сек|ч|год|дел(?:ений)?|под(?:ілок)?|гр|вольт|атм|бар|е\\.?о\\.?д"
)
_TERM = rf"(?:{_SYMBOLS})\.?(?:\^?-?[1-4]|[²³⁴]|⁻[¹²])?"
_FACTOR = r"(?:[x×*]? ?(?:10\^?-\d|10⁻.|1e-?\d+|0[.,]0*[125]|1/10+) ?[x×*·]? ?)"
_PATTERN = rf"{_FACTOR}?(?:1/)?{_TERM}(?:(?: ?[*/·⋅∙•×-] ?|[. x]){_TERM}){{0,3}}"
_LONGEST_UNIT = 28

REMARKS = re.compile(
    r"(?:notes?|comments?|remarks?|observa\w+|events?|bemerkung\w*|kommentar\w*|uwagi|poznámk\w"
    r"|remarques?|notas?|примечани\w|примітк\w|комментари\w|коментар\w?)",
    re.IGNORECASE,
)
# A value with its unit, which labels a row of readings: "5 kN", "P = 5 kN" or "P = 0".
STEP = re.compile(
    r"(?P<prefix>[^\W\d][^=]{0,20}= ?)?(?:0|[-+−]?\d+(?:[.,]\d+)? ?(?P<unit>\D{1,12}))"
)

_BRACKETS = re.compile(r"(.*?)[\s,_/]*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\{([^{}]*)\})[\s:]*")
_SUFFIX = re.compile(
    r"(.+?)_((?:[kM]?N_?[cm]?m|[µμumc]m|mm_mm|[kM]N|daN|kgf?|tf|lbf?|kips?|[kMG]Pa|[pk]si|m?rad"
    r"|deg|ms|sec|mV|mA|mNm|kgcm|tonf|rev|ue|[µμ]ε|кН|кНм|Нм|мм|мкм|кгс|kn|KN|knm|mpa|MM))"
)
# After a space, these are units in any capitals: "Carga Kg", "pres Kpa".
_SPACED = re.compile(
    r"m[AV]|mNm|(?i:k(?:gf?|n)(?:[cm]?m)?|[kmg]pa|[pk]si|lb[fs]?|pounds|tonf?|kips?|m?rad|rev|mm"
    rf"|deg(?:rees?)?|grad|(?:oz|lbf?|kgf?|[mk]?n|tonf?)[-.](?:in|ft|[cm]?m)|revs|tons|gon|º"
    rf"|(?:in|ft)[-.](?:oz|lb[fs]?)|{DEGREE_WORDS.replace(' ', '|')})"
)
# One letter is as often a position (dial_m in the middle, LVDT_N to the north) as a unit.
_SHORT_SUFFIXES = {
    "N": r"force|load|thrust|weight|kraft|shear|^[fpq]\d*$",
    "Н": r"сила|нагрузка|навантаження|^[fpр]\d*$",
    "s": r"time|zeit|elapsed|(?:^|_)t\d*$",
    "min": r"(?:time|zeit|elapsed)$",
    "m": r"disp|defl|length|width|height|depth|span|arm|travel|stroke|position",
    "in": r"disp|defl|length|width|height|depth|span|arm|travel|stroke|position",
    "V": r"volt|signal|output",
    "C": r"temp",
    "g": r"mass|weight",
}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def tidy(text: str) -> str:
    """Text on one line, with plain spaces and brackets, and accents joined to their letters."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_FULL_WIDTH)
        text = re.sub("[\u200b\ufeff]", "", text)
    return re.sub(r"\s*[\r\n\t]\s*|[^\S ]", " ", text.replace("\0", "")).strip()


@lru_cache(maxsize=4096)
def is_unit(text: str, any_case: bool = False) -> bool:
    """Whether the text is spelt like a unit."""
    flags = re.IGNORECASE if any_case else re.NOFLAG
    if re.fullmatch(r"(?!m[234])\w\d", text):
        return False  # D2 is a dial, not a day squared.
    if len(text) > 3 and (text.islower() or any_case) and spelt(text):
        return True
    return len(text) <= _LONGEST_UNIT and re.fullmatch(_PATTERN, text, flags) is not None


def bare_unit(cell: str) -> str | None:
    """A cell of a row of units, without its brackets. A dash means that there is none."""
    match = _BRACKETS.fullmatch(cell)
    if match and not match[1]:
        cell = (match[2] or match[3] or match[4] or "").strip()
    return cell if cell.strip("-–— ") else None


def split_label(label: str) -> tuple[str, str | None]:
    """The name and unit in `Load (kN)`, `Load [kN]`, `P, кН`, `F / kN` or `force_N`."""
    if len(label) > 200:
        return label, None
    match = _BRACKETS.fullmatch(label)
    if match and match[1]:
        unit = (match[2] or match[3] or match[4] or "").strip()
        if unit in ("-", "–", "—") or match[3] == "":
            return match[1], None
        if _is_unit_of(match[1], unit) or (match[3] and not unit.isdigit() and unit):
            return match[1], unit
        return label, None
    for mark in re.finditer(r"\s*[,;]\s*|\s+in\s+|\s*/\s*|\s+", label):
        name, unit = label[: mark.start()], label[mark.end() :]
        if not any(map(str.isalpha, name)) or (
            mark[0].strip() == "/" and is_unit(label) and len(name) > 1
        ):
            continue
        if unit.startswith("strain "):
            continue  # In "Tensile strain mm/mm" it is part of the name.
        if mark[0].strip() in (",", ";"):
            if _is_unit_of(name, unit):
                return name, unit
        elif (
            _is_suffix(name, unit)
            or (not mark[0].strip() and _SPACED.fullmatch(unit))
            or (mark[0].strip() == "in" and is_unit(unit, len(unit) > 4))
        ):
            return name, unit
    if match := _SUFFIX.fullmatch(label):
        return match[1], match[2].replace("mm_mm", "mm/mm").replace("_", "*")
    name, _, unit = label.rpartition("_")
    return (name, unit) if name and _is_suffix(name, unit) else (label, None)


def _is_unit_of(name: str, unit: str) -> bool:
    # Gauge (A) and Gauge (C) are two gauges far more often than amperes and degrees.
    if unit in tuple("ACFHKNTacdl") and re.match(r"(?i)ga[u]?ge|dial|lvdt|beam|crack|base", name):
        return False
    return is_unit(unit, any_case=len(unit) > 1 or unit == "v")


def _is_suffix(name: str, unit: str) -> bool:
    if unit in _SHORT_SUFFIXES:
        return re.search(_SHORT_SUFFIXES[unit], name, re.IGNORECASE) is not None
    compound = re.search(r"[*·/°%]", unit) is not None and re.search("^[A-Z]/[A-Z]$", unit) is None
    return _SUFFIX.fullmatch(f"x_{unit}") is not None or (compound and is_unit(unit))
