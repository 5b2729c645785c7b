"""Bytes into text, in whichever encoding a lab's computer saved them."""

import codecs
import os
import re
from dataclasses import dataclass

from labdata.errors import InputError
from model.lazy import LazyModule
from model.messages import msg

charset_normalizer = LazyModule("charset_normalizer")

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 1 << 16
_RARER_PAGES = ["cp932", "gb18030", "cp949", "big5", "cp1253", "cp866", "koi8_r", "cp1251"]
_STRAY = "torsionlab-stray-byte"

_WORD = re.compile(r"[^\W\d_]+")
_CYRILLIC_WORD = re.compile(
    r"[А-ЯЁІЇЄҐЎ]*|[А-ЯЁІЇЄҐЎ]?[а-яёіїєґў]+|(?:[кмдс]|мк|да)?(?:Н[мс]*|Па|В|Ом|Гц|А)|[МГ]Па"
)
# What Polish, Czech, Slovak, Croatian and Hungarian words look like when taken for cp1252.
_NOT_WESTERN = re.compile(
    r"[A-Za-z][³¹£¥¿¾¼][a-zêóæ]|[a-z]{2}¹|[£¯¥¼][a-z]{2}|[ùì][a-z]|\bÈ[a-zí]|[èø][íá]|[a-z]æ\b"
    r"|ñ[b-df-hj-np-tv-z]|[a-z]ñ\b|[šžŠŽŸ\ufffd]|\b[Pp]ø[ei]|\bèas|õ(?!e)|ê[¿œ]|œ[cæln]"
)


def _stray_byte(error: UnicodeError) -> tuple[str, int]:
    """Read a byte that its encoding lacks as cp1252, as after an edit in an older program."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY, _stray_byte)


@dataclass(frozen=True)
class Encoding:
    """A codec, the length of its byte-order mark, and whether it is only a guess."""

    name: str
    mark: int = 0
    doubtful: bool = False

    @property
    def errors(self) -> str:
        """The codec error handler. Neither of them can make a digit out of a bad byte."""
        return "replace" if self.name.startswith(("utf-16", "utf-32")) else _STRAY

    def decode(self, data: bytes) -> str:
        """The text of a file, or of its beginning."""
        return data[self.mark :].decode(self.name, self.errors)


def decode(data: bytes, path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """The text of a file, without its byte-order mark. Line ends stay as they are."""
    return detect_encoding(data, path, encoding).decode(data)


def detect_encoding(
    data: bytes, path: str | os.PathLike[str], encoding: str | None = None
) -> Encoding:
    """The encoding that a file marks, else the one the user names, else the likeliest."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return Encoding(name, len(mark))
    if encoding is not None:
        return _named(data, path, encoding)
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return Encoding("utf-16-le" if odd > even else "utf-16-be")
    if data.isascii():
        return Encoding("utf-8")
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    text = sample.decode("utf-8", "replace")
    broken = text.count("\ufffd") - sample.count("\ufffd".encode())
    if 2 * broken <= sum(not letter.isascii() for letter in text):
        return Encoding("utf-8")
    return _code_page(sample)


def doubt_about(encoding: Encoding) -> list[str]:
    """The warning, if an encoding is only a guess."""
    warning = msg(
        "The encoding is not marked and is taken to be {}. If names look wrong, give the "
        'right one, such as encoding = "cp1251", under [readings].',
        encoding.name,
    )
    return [warning] * encoding.doubtful


def _named(data: bytes, path: str | os.PathLike[str], encoding: str) -> Encoding:
    try:
        name = codecs.lookup(encoding).name
        name = {"utf-16": "utf-16-le", "utf-32": "utf-32-le", "utf-8-sig": "utf-8"}.get(name, name)
        "0".encode(name)
        codecs.getincrementaldecoder(name)().decode(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = msg('this is not {} text. Correct or remove encoding = "{}".', encoding, encoding)
        raise InputError(path, msg("line {}", line), cause) from error
    except (LookupError, ValueError) as error:
        cause = msg(
            '"{}" is not an encoding. Usual ones are utf-8, cp1250, cp1251 and cp1252.', encoding
        )
        raise InputError(path, "encoding", cause) from error
    return Encoding(name)


def _code_page(sample: bytes) -> Encoding:
    """Choose among the Windows code pages by which of them spells words.

    A file of readings has a handful of letters among its digits, too few for a statistical
    detector, which is therefore asked only about scripts other than Latin and Cyrillic.
    """
    words = _WORD.findall(sample.decode("cp1251", "replace").replace("µ", " "))
    foreign = [(word, re.sub("[A-Za-z]", "", word)) for word in words if not word.isascii()]
    latin = sum(len(own) for word, own in foreign if len(word) > 1.4 * len(own))
    whole = [own for word, own in foreign if len(word) <= 1.4 * len(own)]
    # Letters that stand alone in Western text too: à, è, é, Ø, ø, × and the cube of m³.
    whole = [word for word in whole if word not in "а и й Ш ш Ч і І є".split()]  # noqa: SIM905
    letters = sum(map(len, whole))
    if letters > latin or (not latin and re.search(rb"(?<![A-Za-z])\xb9", sample)):
        spelt = sum(len(word) for word in whole if _CYRILLIC_WORD.fullmatch(word))
        if spelt >= 0.8 * letters:
            return Encoding("cp1251")
        best = charset_normalizer.from_bytes(sample, cp_isolation=_RARER_PAGES).best()
        return Encoding(best.encoding if best else "cp1251", doubtful=True)
    western = sample.decode("cp1252", "replace")
    return Encoding("cp1250" if _NOT_WESTERN.search(western) else "cp1252")
