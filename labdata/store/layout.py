"""Where things lie in a store. Format 2 has shorter names than format 1, whose names still hold."""

import json
from pathlib import Path

from labdata.errors import InputError
from labdata.files import disk
from model.messages import msg

FORMAT = 2
SUMS = "checksums.json"
#: How many letters of a test's id, and of an original's SHA-256, go into its name.
_OF_ID, _OF_CHECKSUM = 8, 20
#: The most characters in a path below the store's own.
LONGEST = len("tests/-12345678/r0001/raw-widths.parquet") + _OF_ID


def numbered(parent: Path, letter: str) -> list[Path]:
    """The folders such as r0001 in a folder, in their order."""
    found = parent.iterdir() if parent.is_dir() else ()
    own = (path for path in found if path.name[0] == letter and path.name[1:].isdecimal())
    return sorted(own, key=lambda path: int(path.name[1:]))


class Layout:
    """The paths of the store in one folder."""

    def __init__(self, root: Path) -> None:
        self.root, self.marker = root, root / "format.json"
        self._tests: dict[str, Path] = {}
        if (version := self.version() or 0) > FORMAT:
            cause = msg(
                "this store has the newer format {}, and this torsionlab reads up to {}; upgrade "
                "torsionlab",
                version,
                FORMAT,
            )
            raise InputError(self.marker, "format_version", cause)

    def version(self) -> int | None:
        """The store's format; None while it is empty."""
        if not self.marker.exists():
            return None
        try:
            return int(json.loads(self.marker.read_text(encoding="utf-8-sig"))["format_version"])
        except (ValueError, KeyError, TypeError):
            raise InputError(self.marker, "", msg("does not state the store's format")) from None

    def original(self, checksum: str) -> Path:
        """Where the bytes of the file with this SHA-256 are kept."""
        whole = self.root / "originals" / checksum
        return whole if disk.exists(whole) else whole.with_name(checksum[:_OF_CHECKSUM])

    def _test_folder(self, test_id: str) -> Path:
        if test_id not in self._tests:
            long, short = (disk.safe_name(test_id, letters) for letters in (40, _OF_ID))
            tests = self.root / "tests"
            kept = long != short and disk.exists(tests / long)
            self._tests[test_id] = tests / (long if kept else short)
        return self._tests[test_id]

    def revisions(self, test_id: str) -> list[Path]:
        """The folders of a test's revisions, oldest first."""
        return numbered(self._test_folder(test_id), "r")

    def revision_folder(self, test_id: str, number: int) -> Path:
        """The folder of one revision, whether it exists or not."""
        return self._test_folder(test_id) / f"r{number:04d}"

    def latest(self) -> list[Path]:
        """The folder of each test's newest revision."""
        tests = sorted((self.root / "tests").glob("*"))
        return [folders[-1] for test in tests if (folders := numbered(test, "r"))]

    def fit_folder(self, number: int) -> Path:
        """The folder of one fit."""
        return self.root / "fits" / f"f{number:04d}"

    def fits(self) -> list[int]:
        """The numbers of the stored fits, oldest first."""
        return [int(folder.name[1:]) for folder in numbered(self.root / "fits", "f")]
