"""The bench page."""

import json
import threading
import webbrowser
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import click

from dashboards.bench.server import make_server
from fitting.comparison import Analysis
from labdata.progress import Progress
from model.messages import msg
from torsionlab.example import example_files
from torsionlab.packing import pack_campaign
from torsionlab.pipeline import Campaign


@dataclass(frozen=True)
class Services:
    """What the page needs from this package, which it may not import."""

    root: Path

    def run(self, progress: Progress) -> Analysis:
        campaign = Campaign.at(self.root, None, progress)
        return campaign.run({}, campaign.locale())[0]

    def analysis(self) -> Analysis:
        return Campaign.at(self.root).analysis()

    def report(self, analysis: Analysis) -> None:
        campaign = Campaign.at(self.root)
        campaign.report(analysis, campaign.locale())

    def pack(self, to: Path, guard: Callable[[Path], object]) -> list[str]:
        return pack_campaign(Campaign.at(self.root), to, guard)["warnings"]

    def demo(self) -> dict[str, str]:
        return example_files()


def serve(folder: str, port: int, as_json: bool, browser: bool) -> None:
    if not Path(folder).exists() and Path(folder).parent.is_dir():
        Path(folder).mkdir()
    root = Campaign.at(folder).folder.resolve()

    server = make_server(root, port, Services(root))
    url = f"http://127.0.0.1:{server.server_port}/"
    click.echo(
        json.dumps({"url": url})
        if as_json
        else msg("Open {} in a browser. Ctrl+C stops the page.", url)
    )
    if browser and not as_json:  # some browsers return only when their window is closed
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    server.serve_forever()
