"""Results of finite elements are worked out once: kept in memory, and in an archive if one is open.

The mechanics knows no files. Whoever does know them opens an `Archive` with `keeping`.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from threading import Lock
from typing import Any, Generic, Protocol, TypeVar, get_type_hints

import numpy as np

Result = TypeVar("Result", bound=tuple)
MOST_RESULTS = 1024
"""Of each function, in memory."""


class Archive(Protocol):
    """Named arrays by a key. It may forget, but it must never give what it was not given."""

    def load(self, key: str) -> Mapping[str, np.ndarray] | None: ...

    def save(self, key: str, arrays: Mapping[str, np.ndarray]) -> None: ...


_archive: ContextVar[Archive | None] = ContextVar("archive", default=None)


@contextmanager
def keeping(archive: Archive) -> Iterator[None]:
    """Within this block, and in this thread, results are also looked up and saved in `archive`."""
    token = _archive.set(archive)
    try:
        yield
    finally:
        _archive.reset(token)


class Kept(Generic[Result]):
    """Decorates a function that returns a NamedTuple of arrays and numbers.

    Its arguments are positional and hashable, and their `repr` tells them apart.
    """

    def __init__(self, function: Callable[..., Result]) -> None:
        update_wrapper(self, function)
        self._function, self._lock = function, Lock()
        #: Each result, with the archive that is known to hold it.
        self._results: OrderedDict[Hashable, tuple[Result, Archive | None]] = OrderedDict()

    def __call__(self, *arguments: Hashable) -> Result:
        archive = _archive.get()
        result, holder = self._results.get(arguments, (None, None))
        if archive is not None and archive is not holder:
            result, holder = self._through(archive, arguments, result), archive
        elif result is None:
            result = self._function(*arguments)
        with self._lock:
            self._results[arguments] = result, holder
            self._results.move_to_end(arguments)
            if len(self._results) > MOST_RESULTS:
                self._results.popitem(last=False)
        return result

    def cache_clear(self) -> None:
        """Forget what is in memory."""
        with self._lock:
            self._results.clear()

    def _through(self, archive: Archive, arguments: tuple, known: Result | None) -> Result:
        key = f"{self._function.__module__}.{self._function.__name__}{arguments!r}"
        if (arrays := archive.load(key)) is not None:
            kind = get_type_hints(self._function)["return"]
            return kind(**{name: a if a.ndim else a.item() for name, a in arrays.items()})
        result: Any = known or self._function(*arguments)
        archive.save(key, {name: np.asarray(value) for name, value in result._asdict().items()})
        return result
