"""The list and the composer with 147 tests, in Chromium.

    python -m benchmarks.long_list [FOLDER]

The campaign is FOLDER, or else 147 simulated beams with readings. The peer is the same page with
three tests, so the ratio is what the long list costs.
"""

import shutil
import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

import torsionlab
from benchmarks._pages import served
from benchmarks._timing import at_most
from benchmarks.campaigns import sheet_texts, write_campaign

#: Each page, and what stands on it once it can be used.
_PAGES = {
    "list": ("", ".test-name"),
    "Calibrate": ("calibrate", "#outcome .scatterlayer .trace"),
    "composer": ("figures", "#composed .main-svg .legend, #figure-notes:not(:empty)"),
}


def _opening(page: Page, address: str, ready: str) -> float:
    start = time.perf_counter()
    page.goto(address)
    page.locator(ready).first.wait_for(state="attached", timeout=300_000)
    return time.perf_counter() - start


def _times(folder: Path) -> dict[str, tuple[float, float]]:
    """The seconds that each page takes to open: the first time, and then as a rule."""
    torsionlab.run(folder)
    found = {}
    with served(folder) as (page, url):
        for name, (path, ready) in _PAGES.items():
            first, *later = (_opening(page, url + path, ready) for _ in range(4))
            found[name] = first, statistics.median(later)
    return found


def main() -> None:
    with TemporaryDirectory() as scratch:
        few = _times(write_campaign(Path(scratch, "few")))
        if sys.argv[1:]:
            folder = Path(shutil.copytree(sys.argv[1], Path(scratch, "many")))
        else:
            folder = write_campaign(Path(scratch, "many"), sheet_texts(126, 21))
        many = _times(folder)
    for name, (first, later) in many.items():
        print(
            f"{name}: {first:.1f} s at first, then {later:.1f} s; {few[name][1]:.1f} s with three"
        )
        at_most(f"{name}, times as long as with three tests", later / few[name][1], 2)


if __name__ == "__main__":
    main()
