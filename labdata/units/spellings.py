"""The units that are known, their sizes, and the ways in which labs spell them."""

import math
import re

from model.messages import msg

KGF, INCH = 9.80665, 25.4
LBF = 0.45359237 * KGF
#: The size of each plain unit in the inside one. On a rig a mass means its weight, so kg is kgf.
_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "mm": 1,
        "um": 1e-3,
        "cm": 10,
        "dm": 100,
        "m": 1e3,
        "inch": INCH,
        "mil": 1e-3 * INCH,
        "ft": 12 * INCH,
    },
    "force": {
        "N": 1,
        "mN": 1e-3,
        "cN": 1e-2,
        "daN": 10,
        "kN": 1e3,
        "MN": 1e6,
        "gf": 1e-3 * KGF,
        "kgf": KGF,
        "tf": 1e3 * KGF,
        "ozf": LBF / 16,
        "lbf": LBF,
        "kip": 1e3 * LBF,
    },
    "stress": {
        "MPa": 1,
        "Pa": 1e-6,
        "kPa": 1e-3,
        "GPa": 1e3,
        "psi": LBF / INCH**2,
        "ksi": 1e3 * LBF / INCH**2,
        "Msi": 1e6 * LBF / INCH**2,
    },
    "angle": {
        "rad": 1,
        "mrad": 1e-3,
        "urad": 1e-6,
        "deg": math.radians(1),
        "gon": math.pi / 200,
        "rev": math.tau,
        "arcmin": math.radians(1 / 60),
        "arcsec": math.radians(1 / 3600),
    },
    "strain": {"strain": 1, "percent": 1e-2, "permille": 1e-3, "microstrain": 1e-6},
    "time": {"s": 1, "ms": 1e-3, "minute": 60, "hour": 3600, "day": 86400},
}
PLAIN = {
    name: (float(size), kind) for kind, sizes in _SIZES.items() for name, size in sizes.items()
}

#: Degrees of angle in the languages of Europe.
DEGREE_WORDS = (
    "Winkelgrad Altgrad degré degrés degre degres grado grados gradi grau graus graad graden "
    "grader aste astetta fok derece stopień stopnie stopni stupeň stupně stupne stupňů stupňov "
    "stupanj stupnjevi stopinje stepeni μοίρες градус градуса градусы градусов градуси градусів"
)

_SPELLINGS = {
    "mm": "мм millimeter millimetre millimeters millimetres",
    "um": "μm мкм micron microns micrometer micrometre",
    "cm": "см centimeter centimetre",
    "dm": "дм",
    "m": "м meter metre meters metres",
    "inch": 'in inches "',
    "mil": "mils thou",
    "ft": "foot feet",
    "N": "Н H newton newtons",
    "mN": "мН",
    "daN": "даН",
    "kN": "кН кH kН kH кN kilonewton kilonewtons",
    "MN": "МН",
    "kgf": "kg kgs kp kilogram kilograms кгс кг",
    "gf": "g gram grams гс г",
    "tf": "t tonne tonnes tonf tonnef tonnen tonelada toneladas Mp тс т тонн тонна тонны тонни",
    "ozf": "oz ounce ounces",
    "lbf": "lb lbs pound pounds pound-force pounds-force",
    "kip": "kips klbf",
    "Pa": "Па",
    "kPa": "кПа",
    "MPa": "МПа MПа",
    "GPa": "ГПа",
    "psi": "",
    "ksi": "",
    "Msi": "Mpsi",
    "rad": "рад radian radians",
    "mrad": "мрад",
    "urad": "μrad мкрад",
    "deg": f"° degs degree degrees град {DEGREE_WORDS}",
    "gon": "Neugrad",
    "rev": "revs revolution revolutions turn turns Umdr Umdrehungen tour tours giri vueltas об",
    "arcmin": "arcminute arcminutes",
    "arcsec": "arcsecond arcseconds",
    "strain": "ε",
    "percent": "%",
    "permille": "‰ millistrain mε",
    "microstrain": "με uε ue μe μstrain ustrain microstrains",
    "s": "с sec secs second seconds сек",
    "ms": "мс msec",
    "minute": "min minutes мин хв",
    "hour": "h hr hours ч год",
    "day": "d days",
    "N*m": "Nm Нм",
    "mN*m": "mNm мНм",
    "cN*m": "cNm",
    "daN*m": "daNm даНм",
    "MN*m": "MNm МНм",
    "N*cm": "Ncm Нсм",
    "N*mm": "Nmm Нмм",
    "kN*m": "kNm кНм",
    "kN*cm": "kNcm кНсм",
    "kN*mm": "kNmm кНмм",
    "kgf*m": "kgfm kgm kpm кгм",
    "kgf*cm": "kgfcm kgcm kpcm кгссм",
    "kgf*mm": "kgfmm kgmm",
    "gf*cm": "gfcm gcm",
    "tf*m": "tfm tm tonfm Mpm тсм тм",
    "ozf*inch": "ozin ozfin inoz inozf",
    "kip*inch": "kipin inkip inkips",
    "kip*ft": "kipft ftkip ftkips",
    "lbf*inch": "inlbf inlb inlbs lbfin lbin",
    "lbf*ft": "ftlbf ftlb ftlbs lbfft lbft",
}
_EXACT = {word: unit for unit, words in _SPELLINGS.items() for word in [unit, *words.split()]}
_FOLDED = {word.casefold(): unit for word, unit in _EXACT.items()}
# Capitals may be typed loosely, except where they tell milli from mega or an hour from a newton.
_CLASHING = {word.casefold() for word, unit in _EXACT.items() if _FOLDED[word.casefold()] != unit}

MILLIPASCAL = re.compile("mP[aA]|мП[аА]")
_DOUBTS = (
    (MILLIPASCAL, msg("is a thousandth of a pascal; write MPa for megapascals")),
    (
        re.compile("(?i)tons?"),
        msg(
            "could be a metric, a short or a long ton; write tf for 1000 kgf, or give the value "
            "in kN or kip"
        ),
    ),
    (
        re.compile("(?i)grad(?:e?s?)"),
        msg("could be a degree (360 in a turn) or a gon (400 in a turn); write deg or gon"),
    ),
    (
        re.compile("(?i)[mμuм]?(?:V|volts?|В)|[mμuм]?[AА]"),
        msg("is an electrical signal, which needs the sensor's calibration"),
    ),
)


def spelt(word: str) -> str | None:
    """The unit that a word stands for, if it is known and beyond doubt."""
    if word in _EXACT:
        return _EXACT[word]
    return None if word.casefold() in _CLASHING or doubt(word) else _FOLDED.get(word.casefold())


def doubt(word: str) -> str | None:
    """Why a word that is spelt like a unit cannot be taken as it stands."""
    return next((cause for pattern, cause in _DOUBTS if pattern.fullmatch(word)), None)
