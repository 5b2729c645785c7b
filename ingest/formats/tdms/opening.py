"""Opening a TDMS file with npTDMS, so that neither its complaints nor its names are lost."""

import errno
import logging
import re
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from labdata.errors import InputError
from model.lazy import LazyModule
from model.messages import msg

nptdms = LazyModule("nptdms")

_DECODING = threading.RLock()
_ESCAPED = re.compile("[\udc80-\udcff]")


@contextmanager
def undecoded() -> Iterator[None]:
    """Within this, text that is not UTF-8 keeps its bytes, for `as_bytes`.

    LabVIEW writes names in the computer's code page. npTDMS would put one sign in place of every
    such letter, and so join two channels whose names are equally long. It has no option for this.
    """
    with _DECODING:
        text = nptdms.types.String
        usual = vars(text)["_decode"]
        text._decode = staticmethod(lambda data: data.decode("utf-8", "surrogateescape"))
        try:
            yield
        finally:
            text._decode = usual


def as_bytes(text: str) -> bytes:
    """The bytes of a text that is not UTF-8; none of any other."""
    return text.encode("utf-8", "surrogateescape") if _ESCAPED.search(text) else b""


class _Complaints(logging.Handler):
    """Collects what npTDMS would print."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: dict[str, None] = {}

    def emit(self, record: logging.LogRecord) -> None:
        if not record.name.endswith("scaling"):  # Scales are checked, channel by channel.
            self.messages[msg("The TDMS reader reports: {}", _printable(record.getMessage()))] = (
                None
            )


def _printable(text: str) -> str:
    return _ESCAPED.sub("?", text)


@contextmanager
def opened(path: Path, warnings: list[str]) -> Iterator[Any]:
    """The file, with a refusal for any damage that shows while it is open."""
    complaints, logger = _Complaints(), logging.getLogger("nptdms")
    level = nptdms.log.log_manager.console_handler.level
    logger.addHandler(complaints)
    nptdms.log.log_manager.console_handler.setLevel(logging.CRITICAL)
    try:
        # Given a path, npTDMS would trust an index file beside it, which may be out of date.
        with path.open("rb") as stream, ExitStack() as stack:
            with undecoded():
                file = stack.enter_context(nptdms.TdmsFile.open(stream))
            yield file
    except InputError:
        raise
    except Exception as error:  # npTDMS raises a dozen kinds on a damaged file, Exception too.
        # A damaged offset makes the system refuse to seek.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise InputError(path, "", msg("cannot be read: {}.", error.strerror)) from error
        cause = msg("is a damaged TDMS file ({}).", _printable(str(error)))
        raise InputError(path, "", cause) from error
    finally:
        logger.removeHandler(complaints)
        nptdms.log.log_manager.console_handler.setLevel(level)
    warnings += [message for message in list(complaints.messages)[:5] if message not in warnings]


def ends_within_a_header(path: Path) -> bool:
    """Whether the chain of segments misses the file's end. npTDMS passes over this in silence."""
    size, position = path.stat().st_size, 0
    with path.open("rb") as stream:
        while position + 28 <= size:
            stream.seek(position)
            lead_in = stream.read(28)
            big_endian = lead_in[4] & 0x40
            position += 28 + int.from_bytes(lead_in[12:20], "big" if big_endian else "little")
    return position != size
