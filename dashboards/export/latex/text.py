"""Any text as LaTeX that prints it, and how wide it will be."""

import re
import unicodedata

_MATHS = dict(
    re.findall(
        r"(\S)(\S+)",
        "·cdot ×times ±pm ≤le ≥ge ≈approx ≠ne ∞infty −mathord{-} →to √surd αalpha βbeta γgamma "
        "δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho "
        "ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta "
        "ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega",
    )
)
_SIGNS = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},
    **{char: f"$\\{name}$" for char, name in _MATHS.items()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{char: f"$^{digit}$" for digit, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{char: f"$_{digit}$" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **dict.fromkeys("Ø⌀∅", "\\O{}"),
    **dict.fromkeys("«“„", "``"),
    **dict.fromkeys('»”"', "''"),
    **dict.fromkeys("‘’ʼ`", "'"),
    **dict(zip("øłŁßæÆ", ("\\o{}", "\\l{}", "\\L{}", "\\ss{}", "\\ae{}", "\\AE{}"), strict=True)),
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "°": r"$^\circ$",
    "‰": r"\textperthousand{}",
    "№": r"\textnumero{}",
    "…": r"\ldots{}",
    "–": "--",
    "—": "---",
}
_ACCENTS = {
    unicodedata.normalize("NFD", letter)[1]: command
    for letter, command in zip("àáâãāăżäåőšç", "`'^~=u.\"rHvc", strict=True)
}
#: Each letter's place in the font wncyr10 of the AMS, which comes with every LaTeX.
_PLACES = {
    **dict(zip("АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ", range(65, 91), strict=True)),
    **dict(zip("абцдефгхијклмнопчрстувщшыз", range(97, 123), strict=True)),
    **dict(zip("ЬЪьъЭІЄэіє", (94, 95, 126, 127, 3, 4, 5, 11, 12, 13), strict=True)),
    **dict(zip("ЮЖЙЁЯюжйёя", (16, 17, 18, 19, 23, 24, 25, 26, 27, 31), strict=True)),
}
#: The letters that it lacks are put together, each as a diaeresis and a letter, or with a stroke.
_BUILT = {"Ї": r"\accent32\char4", "ї": r"\accent32\char61", "Ґ": r"\char71'", "ґ": r"\char103'"}
_CYRILLIC = re.compile(f"([{''.join([*_PLACES, *_BUILT])}]+)")
#: Prints Cyrillic letters in the document's font if that has them, and else in that of the AMS.
CYRILLIC_MACRO = r"""\providecommand\incyrillic[2]{{\ifdefined\Umathcode
  \iffontchar\font"0411 #1\else\amscyrillic#2\fi\else
  \ifcsname T@T2A\endcsname\fontencoding{T2A}\selectfont#1\else\amscyrillic#2\fi\fi}}
\providecommand\amscyrillic{\font\amsfont=wncyr10 at\csname f@size\endcsname pt\amsfont}"""

#: Widths in pt of the letters of Computer Modern at 8 pt, rounded up by kind.
_NARROW, _WIDE = set(" .,:;!'()[]-fijlrtIії"), set("mwMW%—жмфшщюыЖМФШЩЮЫ")


def _letter(char: str) -> str:
    if char in _SIGNS:
        return _SIGNS[char]
    if " " <= char <= "~":
        return char
    base, *accents = list(unicodedata.normalize("NFD", char))
    if len(accents) == 1 and accents[0] in _ACCENTS and base.isalpha():
        letter = _letter(base)
        if not letter.startswith("{[}"):
            return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(char):04X}{{]}}"


def _cyrillic(word: str) -> str:
    # The kern keeps the font from joining two letters into a third, as it does with t and s.
    places = r"\kern0pt".join(_BUILT.get(char) or rf"\char{_PLACES[char]}" for char in word)
    return rf"\incyrillic{{{word}}}{{{places}}}"


def escaped(text: str, cyrillic: bool = False) -> str:
    """`cyrillic` says that the document is in such a language. A sign with no glyph is U+XXXX."""
    parts = _CYRILLIC.split(" ".join(unicodedata.normalize("NFC", text).split()))
    parts[::2] = ("".join(map(_letter, part)) for part in parts[::2])
    if not cyrillic:
        parts[1::2] = map(_cyrillic, parts[1::2])
    return "".join(parts)


def _letter_width(char: str) -> float:
    if char in _NARROW:
        return 3.3
    if char in _WIDE:
        return 9.0 if char.isupper() else 7.3
    if char.isascii():
        return 4.3 if char.isdigit() else 4.6 if char.islower() else 6.7
    if _CYRILLIC.match(char):
        return 5.0 if char.islower() else 6.9
    return 38.0 if "U+" in _letter(char) else 6.7


def width(text: str) -> float:
    """In pt, at a size of 8 pt; a little more than the truth."""
    return sum(map(_letter_width, text))
