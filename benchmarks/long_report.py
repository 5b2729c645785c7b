"""The report with 147 tests: writing it, and opening it in Chromium.

    python -m benchmarks.long_report [FOLDER]

The campaign is FOLDER, or else 147 simulated beams with readings. The peer is the report of nine
beams, so the ratios are what the long campaign costs.
"""

import os
import shutil
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

import torsionlab
from benchmarks._timing import at_most
from benchmarks.campaigns import sheet_texts, write_campaign
from dashboards.report import report
from dashboards.translations import Locale
from torsionlab.pipeline import Campaign


def _writing(folder: Path) -> float:
    """Processor seconds for each test."""
    torsionlab.run(folder)
    analysis = Campaign.at(folder).analysis()
    start = time.process_time()
    report(folder.name, analysis, Locale())
    return (time.process_time() - start) / len(analysis.records)


def _opening(browser: Browser, folder: Path) -> float:
    """The page's processor seconds until every figure before the appendix is drawn."""
    with browser.new_page() as page:
        page.set_default_timeout(300_000)
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        page.goto((folder / "results/report.html").as_uri())
        page.wait_for_selector("body.drawn")
        metrics = tools.send("Performance.getMetrics")["metrics"]
    return float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))


def main() -> None:
    with TemporaryDirectory() as scratch:
        few, many = Path(scratch, "few"), Path(scratch, "many")
        write_campaign(few, sheet_texts(6, 3))
        if sys.argv[1:]:
            shutil.copytree(sys.argv[1], many)
        else:
            write_campaign(many, sheet_texts(126, 21))
        writing = [_writing(folder) for folder in (few, many)]
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=os.environ.get("BROWSER_PATH") or shutil.which("chromium"),
                args=["--disable-background-networking"],
            )
            opening = [min(_opening(browser, folder) for _ in range(2)) for folder in (few, many)]
    print(f"Writing: {1000 * writing[1]:.1f} ms a test; {1000 * writing[0]:.1f} ms with nine")
    at_most("Writing, times as long a test", writing[1] / writing[0], 1)
    print(f"Opening: {opening[1]:.1f} s; {opening[0]:.1f} s with nine")
    at_most("Opening, times as long", opening[1] / opening[0], 3)


if __name__ == "__main__":
    main()
