"""The command that zips a campaign."""

from pathlib import Path

from model.messages import msg
from torsionlab.commands import output
from torsionlab.packing import pack_campaign
from torsionlab.pipeline import Campaign


def pack(folder: str, out: str | None, to: str | None, as_json: bool) -> None:
    with output.progress() as progress:
        packed = pack_campaign(Campaign.at(folder, out, progress), Path(to) if to else None)
    if as_json:
        output.print_json(packed)
        return
    output.print_lines(packed["warnings"], "Warning: ")
    size = packed["bytes"] / 1e6
    output.print_lines(
        [msg("Wrote {}: {} files, {:.1f} MB.", packed["path"], packed["files"], size)]
    )
