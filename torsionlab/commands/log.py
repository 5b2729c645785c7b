"""The bench log in a terminal."""

from pathlib import Path

import click

from dashboards.terminal_log import log_in_terminal
from ingest.campaign import read_sheet
from ingest.journal import Journal
from torsionlab.commands import output


def log(sheet: str, widths: bool, as_json: bool) -> None:
    read = read_sheet(Path(sheet))
    journal = Journal(read, widths or (read.torque is None and read.bending is not None))
    log_in_terminal(journal, lambda text, end="\n": click.echo(text + end, nl=False, err=as_json))
    if as_json:
        output.print_json({"file": str(journal.path), "rows": len(journal.rows())})
