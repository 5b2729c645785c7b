"""The arrays in a .mat file of any version, under the names by which MATLAB reaches them.

SciPy reads versions 4 to 7 too, but a damaged file can crash it and so end a whole campaign.
"""

import math
import re
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ingest import limits
from model.lazy import LazyModule

h5py = LazyModule("h5py")

#: Numbers, a text, or None for what only MATLAB can open, such as a table or a timeseries.
Variable = tuple[str, NDArray[Any] | str | None]

_NUMBERS = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_OLD_NUMBERS = ("f8", "f4", "i4", "i2", "u2", "u1")
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _CHAR, _NUMERIC, _OPAQUE, _COMPLEX = 1, 2, 4, range(6, 16), 17, 0x800
_DEEPEST = 12
_LONGEST_TEXT = 200


def old_order(start: bytes) -> str | None:
    """The byte order of a file of version 4, which has no signature but its first header."""
    for order, base in (("<", 0), (">", 1000)) if len(start) > 22 else ():
        kind, rows, columns, imaginary, size = struct.unpack_from(order + "5i", start)
        known = 0 <= kind - base < 60 and kind % 10 < 3 and min(rows, columns) >= 0
        named = re.fullmatch(rb"[A-Za-z][ -~]*\0+", start[20 : 20 + size])
        if known and imaginary in (0, 1) and named:
            return order
    return None


def variables(path: Path) -> Iterator[Variable]:
    """Every array, however deep in structures and cells."""
    with path.open("rb") as file:
        start = file.read(128)
    if start[124:] == b"\0\2IM":
        with path.open("rb") as file, h5py.File(file, "r") as root:
            yield from _Hdf5(path).walk(root, "", 0)
        return
    limits.check_size(path, path.stat().st_size, limits.HELD)
    data = memoryview(path.read_bytes())
    if order := old_order(start):
        yield from _version_4(data, order)
        return
    parser = _Version5("<" if start[126:] == b"IM" else ">")
    for body in parser.matrices(data[128:], path):
        yield from parser.walk(body, "", 0)


def _version_4(data: memoryview, order: str) -> Iterator[Variable]:
    while data:
        kind, rows, columns, imaginary, size = struct.unpack_from(order + "5I", data)
        name = bytes(data[20 : 20 + size]).rstrip(b"\0").decode("latin-1")
        values = np.frombuffer(
            data, order + _OLD_NUMBERS[kind // 10 % 10], rows * columns, 20 + size
        )
        data = data[20 + size + values.nbytes * (1 + imaginary) :]
        if kind % 10 != 1:
            yield name, None if imaginary or kind % 10 else values.reshape(rows, columns, order="F")


@dataclass
class _Version5:
    """Versions 5 to 7: elements with a type and a length, nested in one another."""

    order: str

    def elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        while len(data) >= 8:
            kind, size = struct.unpack_from(self.order + "II", data)
            if kind >> 16:  # Up to four bytes share the tag.
                yield kind & 0xFFFF, data[4 : 4 + (kind >> 16)]
                data = data[8:]
                continue
            if size > len(data) - 8 or not kind:
                raise ValueError("an array is cut short")
            yield kind, data[8 : 8 + size]
            data = data[8 + size + (0 if kind == _COMPRESSED else -size % 8) :]

    def matrices(self, data: memoryview, path: Path) -> Iterator[memoryview]:
        """The variables, unpacked once their stated sizes are known to be within the limit."""
        packed = list(islice(self.elements(data), limits.VARIABLES + 1))
        limits.check_variables(path, len(packed))
        sizes = [
            struct.unpack(self.order + "II", zlib.decompressobj().decompress(body[:1024], 8))[1]
            if kind == _COMPRESSED
            else len(body)
            for kind, body in packed
        ]
        limits.check_size(path, sum(sizes), min(limits.HELD, limits.most_unpacked(path)))
        for (kind, body), size in zip(packed, sizes, strict=True):
            if kind == _COMPRESSED:
                stream = zlib.decompressobj()
                whole = stream.decompress(body, size + 16)
                if not stream.eof:
                    raise ValueError("an array is cut short")
                yield memoryview(whole)[8:]
            elif kind == _MATRIX:
                yield body

    def numbers(self, element: tuple[int, memoryview]) -> NDArray[Any]:
        return np.frombuffer(element[1], self.order + _NUMBERS[element[0]])

    def walk(self, body: memoryview, name: str, depth: int) -> Iterator[Variable]:
        parts = self.elements(body)
        if not body or depth > _DEEPEST:
            yield name, ""
            return
        flags = int(self.numbers(next(parts))[0])
        kind = flags & 0xFF
        shape = [] if kind == _OPAQUE else self.numbers(next(parts))[:32].tolist()
        own = bytes(next(parts)[1]).decode("latin-1")
        name, count = name or own, math.prod(shape)
        if kind in _NUMERIC and not flags & _COMPLEX:
            yield name, self.numbers(next(parts)).reshape(shape, order="F")
        elif kind == _CHAR:
            yield name, self.text(next(parts)) if shape[0] == 1 else ""
        elif kind in (_CELL, _STRUCT):
            fields = self.fields(parts) if kind == _STRUCT else [""]
            for at, (_, inner) in enumerate(islice(parts, max(0, count) * len(fields))):
                number, field = at // len(fields) + 1, fields[at % len(fields)]
                item = f"{{{number}}}" if kind == _CELL else f"({number})" * (count > 1) + "."
                yield from self.walk(inner, name + item + field, depth + 1)
            yield name, ""
        else:
            yield name, None

    def fields(self, parts: Iterator[tuple[int, memoryview]]) -> list[str]:
        size, names = int(self.numbers(next(parts))[0]), bytes(next(parts)[1][: limits.MEGABYTE])
        starts = range(0, len(names), max(1, size))
        return [names[at : at + size].partition(b"\0")[0].decode("latin-1") for at in starts]

    def text(self, element: tuple[int, memoryview]) -> str:
        wide = "utf-16-le" if self.order == "<" else "utf-16-be"
        codec = {4: wide, 16: "utf-8", 17: wide}.get(element[0], "latin-1")
        return bytes(element[1][:_LONGEST_TEXT]).decode(codec, "replace")


@dataclass
class _Hdf5:
    """Version 7.3, in which a structure is a group."""

    path: Path
    size: int = 0

    def walk(self, group: Any, prefix: str, depth: int) -> Iterator[Variable]:
        for key in group:
            # Links and external arrays would open other files. MATLAB writes none.
            if key.startswith("#") or not isinstance(group.get(key, getlink=True), h5py.HardLink):
                continue
            name, item = prefix + key, group[key]
            kind = item.attrs.get("MATLAB_class", b"")
            if isinstance(item, h5py.Group):
                opens = kind == b"struct" and depth < _DEEPEST
                yield from self.walk(item, name + ".", depth + 1) if opens else ()
                yield name, "" if opens else None
            elif "MATLAB_empty" in item.attrs:
                yield name, ""
            elif (
                item.dtype.kind not in "fiu"
                or item.external
                or item.is_virtual
                or "MATLAB_object_decode" in item.attrs
            ):
                yield name, None
            else:
                self.size += item.size * item.dtype.itemsize
                most = min(limits.HELD, limits.most_unpacked(self.path))
                limits.check_size(self.path, self.size, most)
                values = np.atleast_2d(item[()]).T
                letters = map(chr, values.ravel()[:_LONGEST_TEXT])
                yield name, "".join(letters) if kind == b"char" else values
