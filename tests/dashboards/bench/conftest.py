"""A real server on a free port, and a browser's page that may talk to nothing else."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from benchmarks.campaigns import write_campaign
from tests.support import ROOT


class Server:
    def __init__(self, folder):
        self.folder, self.port, self.errors = folder, 0, ""
        self.start()

    def start(self):
        arguments = ["serve", str(self.folder), "--port", str(self.port), "--json", "--no-browser"]
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            [sys.executable, "-m", "torsionlab", *arguments],
            stdout=subprocess.PIPE,
            stderr=self.log,
            cwd=ROOT,
        )
        self.url = json.loads(self.process.stdout.readline())["url"]
        self.port = int(self.url.rsplit(":", 1)[1].strip("/"))

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        with self.log:
            self.log.seek(0)
            self.errors += self.log.read().decode(errors="replace")


@pytest.fixture
def served(tmp_path):
    """The folder that `server` works in. A test file may have its own."""
    return write_campaign(tmp_path / "beams")


@pytest.fixture
def server(served, browser):
    running = Server(served)
    yield running
    running.kill()
    assert "Traceback" not in running.errors, running.errors


@pytest.fixture
def page(browser, server):
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    troubles = []
    context.on(
        "request",
        lambda r: r.url.startswith((server.url, "data:", "blob:")) or troubles.append(r.url),
    )
    context.on("weberror", lambda error: troubles.append(error.error))
    context.on("response", lambda r: r.status >= 500 and troubles.append(r.url))
    yield context.new_page()
    context.close()
    assert not troubles


@pytest.fixture
def picture(page):
    """Check that the page fits; keep screenshots at two widths, if a folder is named for them."""

    def take(name):
        folder = os.environ.get("TORSIONLAB_SCREENSHOTS")
        for width in (820, 1366) if folder else ():
            page.set_viewport_size({"width": width, "height": 768})
            page.wait_for_timeout(900)
            page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    return take
