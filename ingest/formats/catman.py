"""HBM catman's binary files, which are recognised only to say how to export them."""

import struct
from pathlib import Path

from ingest.tables import Contents, Hints
from labdata.errors import InputError
from model.messages import msg


def recognises(start: bytes) -> bool:
    """A file opens with its version, a little over 5000, and the offset of its readings."""
    if len(start) < 8:
        return False
    version, offset = struct.unpack_from("<HI", start)
    return 5006 <= version <= 5030 and 8 < offset < 1 << 24


def read(path: Path, hints: Hints) -> Contents:
    """Refuse the file, with the way out."""
    raise InputError(
        path,
        "",
        msg(
            "is a catman binary file, which cannot be read here. Open it in catman and export the "
            "channels in ASCII or Excel format, then name the exported file."
        ),
    )
