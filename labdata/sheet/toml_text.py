"""TOML text into tables, with a clear error where it is not TOML."""

import re
import tomllib
from contextlib import suppress
from itertools import accumulate
from typing import Any, Self

from labdata.errors import InputError
from model.messages import msg

#: Tables and lists may lie this deep within one another. A sheet needs 4.
DEEPEST = 30
#: What a word processor or a web page makes of spaces and quotes.
_TYPESET = str.maketrans("\u00a0\u202f“”„«»", '  """""')
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)'
    r"|'''.*?(?:'{3,5}|\Z)"
    r'|"(?:\\.|[^"\\\n])*+"?'
    r"|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{DEEPEST}}}")


class Written(float):
    """A number that remembers how it was written, since the labels 1.1 and 1.10 differ."""

    text: str

    @classmethod
    def of(cls, text: str) -> Self:
        number = cls(text)
        number.text = text
        return number


def _too_deep(text: str) -> bool:
    bare = _TEXT_OR_COMMENT.sub("", text)
    depths = accumulate(1 if mark in "[{" else -1 for mark in re.findall(r"[][{}]", bare))
    return max(depths, default=0) > DEEPEST or bool(_LONG_KEY.search(bare))


def _tables(text: str, file: str) -> dict[str, Any]:
    if _too_deep(text):
        cause = msg("its tables or lists lie more than {} deep within one another", DEEPEST)
        raise InputError(file, "", cause)
    return tomllib.loads(text, parse_float=Written.of)


def read_toml(text: str, file: str) -> dict[str, Any]:
    """The tables of a TOML text."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    try:
        return _tables(text, file)
    except tomllib.TOMLDecodeError as error:
        with suppress(tomllib.TOMLDecodeError):
            return _tables(text.translate(_TYPESET), file)
        found = re.search(r"\(at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
        advice = msg('Text and quantities go in straight quotes, as in width = "100 mm".')
        if "\\" in line:
            advice = msg("Write a path with forward slashes, or in single quotes.")
        elif re.search(r"=\s*-?\d+,\d", line):
            advice = msg("A number without quotes takes a decimal point, not a comma.")
        elif "twice" in str(error) or "overwrite" in str(error):
            advice = msg("A key or table may stand only once.")
        cause = msg("not valid TOML: {}", str(error).split(" (at ")[0])
        cause += (msg(" in `{}`", line[:120]) if line else "") + ". " + advice
        raise InputError(file, msg("line {}", found[1]) if found else "", cause) from None
    except InputError:
        raise
    except ValueError:  # Python reads no integer of thousands of digits
        raise InputError(file, "", msg("holds a number that is too long")) from None
