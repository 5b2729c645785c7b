"""A long text file in pieces of whole lines, all in UTF-8."""

import codecs
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from ingest import limits
from ingest.cells import Encoding, detect_encoding
from ingest.formats.text.records import line_too_long

NUMERIC_BYTES = b'0123456789+-.,;:/|eE"\t\r\n '

_MARK_LETTERS = bytes(code not in NUMERIC_BYTES for code in range(256))
_PIECES = 8
_MOST_CUTS = 100


def count_lines(chunk: bytes) -> int:
    """The number of lines, with any of the three line ends, the last perhaps with none."""
    ends = chunk.count(b"\n")
    if b"\r" in chunk:
        ends += chunk.count(b"\r") - chunk.count(b"\r\n")
    return ends + (bool(chunk) and not chunk.endswith((b"\n", b"\r")))


def last_line_start(data: bytes, end: int) -> int:
    """Where the last line before `end` begins. A CR just before `end` may be half a CRLF."""
    feed = data.rfind(b"\n", 0, end)
    return max(feed, data.rfind(b"\r", feed + 1, max(0, end - 1))) + 1


def read_chunks(path: Path, encoding: Encoding, size: int, named: bool) -> Iterator[bytes]:
    """Pieces of about `size` bytes. Unless the encoding is named, later lines may reveal it."""
    wide = encoding.name.startswith(("utf-16", "utf-32"))
    decoder = codecs.getincrementaldecoder(encoding.name)(encoding.errors)

    def recode(data: bytes) -> bytes:
        if wide or data.isascii():
            return data
        undecided = encoding == Encoding("utf-8") and not named
        name = detect_encoding(b"\n" + data.replace(b"\0", b""), path).name if undecided else None
        return data.decode(name or encoding.name, encoding.errors).encode("utf-8", "replace")

    rest = b""
    with path.open("rb") as file:
        file.seek(encoding.mark)
        while data := file.read(size):
            data = decoder.decode(data).encode("utf-8", "replace") if wide else data
            cut = last_line_start(data, len(data))
            if cut:
                yield recode(b"".join((rest, memoryview(data)[:cut])))
                rest = data[cut:]
            else:
                rest += data
            if len(rest) > limits.LINE_LENGTH:
                rest = rest.rstrip(b"\0")
                if len(rest) > limits.LINE_LENGTH:
                    raise line_too_long(path, None)
    if rest := rest.rstrip(b"\0\x1a"):
        yield recode(rest)


def split_after(chunk: bytes, lines: int) -> tuple[bytes, bytes]:
    """A chunk's first lines, and the rest of it."""
    parts = chunk.splitlines(keepends=True)
    return b"".join(parts[:lines]), b"".join(parts[lines:])


def cut_up(chunk: bytes, smallest: int) -> list[bytes]:
    """Smaller pieces of whole lines: cut around the chunk's words if they are few, else evenly."""
    if len(chunk) <= smallest:
        return [chunk]
    letters, reach = chunk.translate(_MARK_LETTERS), smallest // 3
    cuts: list[int] = []
    at = letters.find(1)
    while at >= 0 and len(cuts) < _MOST_CUTS:
        cuts += [max(0, at - reach), min(len(chunk), at + reach)]
        at = letters.find(1, at + reach)
    if at >= 0 or not cuts:
        cuts = [len(chunk) * part // _PIECES for part in range(_PIECES)]
    edges = sorted({0, len(chunk), *(last_line_start(chunk, cut) for cut in cuts)})
    return [chunk[start:end] for start, end in pairwise(edges)]
