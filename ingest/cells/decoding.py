"""Bytes into text, in whichever encoding a lab's computer saved them."""

import codecs
import os
from dataclasses import dataclass

from ingest.cells.code_pages import code_page
from labdata.errors import InputError
from model.messages import msg

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 1 << 16
_STRAY = "torsionlab-stray-byte"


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
    name, doubtful = code_page(sample)
    return Encoding(name, doubtful=doubtful)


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
