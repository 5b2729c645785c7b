"""Output that is redirected on Windows has a code page, which lacks mm⁴, ρ or Cyrillic."""

import codecs
import re
import sys
import unicodedata

from model.lazy import LazyModule

anyascii = LazyModule("anyascii")
_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_SIGNS = {"µ": "u", "μ": "u", "°": " deg", "·": "*", "≈": "~", "±": "+/-", "≤": "<=", "≥": ">="}


def _spelt(char: str) -> str:
    if char in _SIGNS:
        return _SIGNS[char]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(char, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return anyascii.anyascii(char) or ascii(char)[1:-1]


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, start = error.object, error.start
    power = text[start] in _RAISED and (start == 0 or text[start - 1] not in _RAISED)
    return "^" * power + _spelt(text[start]), start + 1


def spell_out_what_is_lacking() -> None:
    """Have the standard streams write mm^4, rho and B-1 where their encoding has no better."""
    codecs.register_error("torsionlab", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="torsionlab")
