"""The bench page."""

import json
import threading
import webbrowser
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from dashboards.bench.server import make_server
from model.messages import msg
from torsionlab.pipeline import Campaign


@dataclass(frozen=True)
class Services:
    """What the page needs from this package, which it may not import."""

    root: Path

    def run(self, tables: Any, progress: Any) -> Any:
        campaign = Campaign.at(self.root, None, progress)
        given = {name: table for name, table in tables.items() if name != "report"}
        return campaign.run(given, campaign.locale(**tables["report"]))[0]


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
