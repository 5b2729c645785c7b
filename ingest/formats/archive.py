"""A table packed with zip, gzip, bzip2 or xz. It is unpacked to a temporary file and read there."""

import bz2
import gzip
import lzma
import re
import shutil
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import pyarrow as pa

from ingest import limits
from ingest.tables import Contents, Hints, Table
from labdata.errors import InputError, suggest
from model.messages import at, msg

_ZIP, _GZIP = (b"PK\x03\x04", b"PK\x05\x06"), b"\x1f\x8b\x08"
_STREAMS: dict[bytes, Callable[[Path], Any]] = {
    re.escape(_GZIP): gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\0": lzma.open,
}
_WORKBOOK = re.compile(r"xl[/\\]workbook\.|content\.xml$", re.IGNORECASE)
# What the system or the logger puts beside a file.
_CLUTTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$)|(?:/|_index|thumbs\.db|desktop\.ini)$", re.I
)
_ENCLOSURE = re.compile(r"(?:^|/)(?:read_?me|licen[cs]e)[^/]*$|\.(?:jpe?g|png|pdf|docx?|md)$", re.I)
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_STEM = "readings"


def recognises(path: Path, start: bytes) -> bool:
    """Whether a file is packed, and is no workbook."""
    if not start.startswith(_ZIP):
        return any(re.match(signature, start) for signature in _STREAMS)
    with _refusing_damage(path), zipfile.ZipFile(path) as archive:
        return not any(map(_WORKBOOK.match, archive.namelist()))


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, NotImplementedError) as error:
        cause = msg("is damaged or cannot be unpacked here ({}). Save it again.", str(error))
        raise InputError(path, "", cause) from error


class Unpacked:
    """The file in an archive, for as long as this object lives; and the hints that are for it."""

    def __init__(self, archive: Path, hints: Hints) -> None:
        folder = Path(tempfile.mkdtemp(prefix="torsionlab-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        # A member's own name is never a path: it could lead out of the folder.
        self.archive, self.path, self.hints = archive, folder / _STEM, hints
        self.member = archive.stem
        with _refusing_damage(archive), self._opened() as source, self.path.open("wb") as target:
            while data := source.read(limits.MEGABYTE):
                limits.check_unpacked(archive, target.tell() + len(data))
                target.write(data)

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        with self.archive.open("rb") as file:
            start = file.read(16)
            if start.startswith(_GZIP):
                file.seek(-4, 2)
                stated = int.from_bytes(file.read(), "little")
                # The stated size is chance in a file that is cut short, which reading will show.
                if stated < 1040 * file.tell():
                    limits.check_unpacked(self.archive, stated)
        for signature, opener in _STREAMS.items():
            if re.match(signature, start):
                with opener(self.archive) as stream:
                    yield stream
                return
        with zipfile.ZipFile(self.archive) as archive:
            member = self._choose(archive.infolist())
            self.member = member.filename
            limits.check_unpacked(self.archive, member.file_size)
            if member.flag_bits & 1:
                cause = msg("is protected by a password. Save a copy without one.")
                raise InputError(self.archive, "", cause)
            with archive.open(member) as stream:
                yield stream

    def _choose(self, listed: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
        members = {own.filename: own for own in listed if not _CLUTTER.search(own.filename)}
        if "[Content_Types].xml" in members or not members:
            cause = msg("is an empty archive or a document. Export the readings as CSV or xlsx.")
            raise InputError(self.archive, "", cause)
        wanted = (self.hints.sheet or "").replace("\\", "/")
        for name, member in members.items():
            if f"{wanted}/".startswith(f"{name}/"):
                self.hints = replace(self.hints, sheet=wanted[len(name) + 1 :] or None)
                return member
        tables = [name for name in members if not _ENCLOSURE.search(name)] or list(members)
        if len(tables) == 1:
            return members[tables[0]]
        cause = msg(
            'holds {} files. Name one with sheet = "..." under [readings]. {}',
            len(members),
            suggest(wanted, list(members)[:1000]),
        )
        raise InputError(self.archive, "", cause)

    @contextmanager
    def naming_the_archive(self) -> Iterator[None]:
        """Within this, an error is about the archive and not about the temporary file."""
        try:
            yield
        except InputError as error:
            raise InputError(self.archive, at(self.member, error.place), error.cause) from error

    def keeping(self, contents: Contents) -> Contents:
        """The contents, with tables that keep the file for as long as they may stream from it."""
        return replace(contents, tables=[_Kept(table, self) for table in contents.tables])


class _Kept:
    def __init__(self, table: Table, file: Unpacked) -> None:
        self._table, self._file = table, file
        self.name = PurePosixPath(file.member).stem if table.name == _STEM else table.name
        self.columns, self.faults, self.warnings = table.columns, table.faults, table.warnings

    def batches(self) -> Iterator[pa.RecordBatch]:
        with self._file.naming_the_archive():
            yield from self._table.batches()
