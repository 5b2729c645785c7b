"""The bench's page in Chromium, for the benchmarks."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright


@contextmanager
def served(folder: Path) -> Iterator[tuple[Page, str]]:
    """A browser's page, and the address at which a folder is served."""
    command = [sys.executable, "-m", "torsionlab", "serve", str(folder), "--port", "0", "--json"]
    with (
        sync_playwright() as playwright,
        subprocess.Popen(command, stdout=subprocess.PIPE) as server,
    ):
        assert server.stdout is not None
        try:
            browser = playwright.chromium.launch(
                executable_path=os.environ.get("BROWSER_PATH") or shutil.which("chromium"),
                args=["--disable-background-networking"],
            )
            yield browser.new_page(), json.loads(server.stdout.readline())["url"]
        finally:
            server.kill()
