"""The error that a user's mistake raises."""

import difflib
import os
from collections.abc import Iterable, Sequence

from model.messages import at, msg


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place in it and the cause."""

    def __init__(self, file: str | os.PathLike[str], place: str, cause: str) -> None:
        super().__init__(file, place, cause)
        self.file, self.place, self.cause = os.fspath(file), place, cause

    def __str__(self) -> str:
        return at(self.file, self.place, self.cause)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the choice nearest to a mistyped word, and lists the others."""
    names = list(dict.fromkeys(choices))
    folded = {name.casefold(): name for name in names}
    near = difflib.get_close_matches(word.casefold(), folded, n=1, cutoff=0.4)
    listed = ", ".join(names[:24]) + (", ..." if len(names) > 24 else "")
    guess = msg('Did you mean "{}"? ', folded[near[0]]) if near else ""
    return (
        msg("{}The choices are: {}.", guess, listed)
        if names
        else msg("There are none to choose from.")
    )


def first_ten(items: Sequence[object]) -> str:
    """A list for a message, cut short if it is long."""
    return ", ".join(map(str, items[:10])) + ", ..." * (len(items) > 10)
