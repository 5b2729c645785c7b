"""The bench page."""

import json
from pathlib import Path
from typing import Any

import click

from dashboards.bench.server import make_server
from model.messages import msg
from torsionlab.pipeline import Campaign


def serve(folder: str, port: int, as_json: bool) -> None:
    if not Path(folder).exists() and Path(folder).parent.is_dir():
        Path(folder).mkdir()
    root = Campaign.at(folder).folder.resolve()

    def run(tables: Any, progress: Any) -> Any:
        campaign = Campaign.at(root, None, progress)
        given = {name: table for name, table in tables.items() if name != "report"}
        return campaign.run(given, campaign.locale(**tables["report"]))[0]

    server = make_server(root, port, run)
    url = f"http://127.0.0.1:{server.server_port}/"
    click.echo(
        json.dumps({"url": url})
        if as_json
        else msg("Open {} in a browser. Ctrl+C stops the page.", url)
    )
    server.serve_forever()
