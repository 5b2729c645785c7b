"""Whether a beam is like those that a calibration was made on."""

from collections.abc import Iterable, Sequence
from typing import Any

from labdata.records import Record
from model.beam import Beam
from model.messages import msg

#: How far beyond the tested sizes a beam still counts as like them.
MARGIN = 1.1
_DETAILS = {
    "diameter": msg("The bars are outside the diameters that were tested, {} mm."),
    "crack_height": msg("The cracks are outside the heights that were tested, {} mm."),
    "crack_spacing": msg("The cracks are outside the spacings that were tested, {} mm."),
}


def _sizes(beam: Beam) -> dict[str, Any]:
    section, cracks = beam.section, beam.cracks
    return {
        "shape": section.shape,
        "width": section.width,
        "height": section.height,
        "thickness": section.wall_thickness if section.outline else 0.0,
        "diameter": max((bar.diameter for bar in beam.bars), default=None),
        "crack_height": max(cracks.heights) if cracks else None,
        "crack_spacing": cracks.spacing if cracks else None,
    }


def tested_beams(records: Iterable[Record]) -> list[dict[str, Any]]:
    """The sizes of the concrete beams whose "twist" or "widths" were measured, each kind once."""
    found = [
        {"measured": measured} | _sizes(record.sheet.beam())
        for record in records
        for measured, readings in (("twist", record.curves), ("widths", record.widths))
        if readings and not record.sheet.material
    ]
    return list({tuple(sizes.values()): sizes for sizes in found}.values())


def extrapolation(tested: Sequence[dict[str, Any]], beam: Beam, measured: str) -> list[str]:
    """What must be said where a fit is used beyond its beams. Controls vouch for no crack."""
    own = _sizes(beam)
    cracked = measured == "twist" and beam.cracks is not None
    peers = [t for t in tested if t["measured"] == measured and (t["crack_height"] or not cracked)]
    if not peers:
        none = msg("The fit extrapolates: it was calibrated on no cracked beam.")
        return [none] * (cracked and bool(tested))
    alike = [peer for peer in peers if peer["shape"] == own["shape"]]

    def outside(key: str) -> str | None:
        values = [peer[key] for peer in alike if peer[key]]
        if not (own[key] and values) or min(values) / MARGIN <= own[key] <= max(values) * MARGIN:
            return None
        return "–".join(dict.fromkeys(f"{end:.0f}" for end in (min(values), max(values))))

    if not alike or any(map(outside, ("width", "height", "thickness"))):
        ends = (pick(peers, key=lambda t: t["width"] * t["height"]) for pick in (min, max))
        smallest, largest = map(_named, ends)
        return [
            msg(
                "The fit extrapolates: this section ({}) is unlike those that it was calibrated "
                "on ({}). Its coefficients and its band may not hold here.",
                _named(own),
                smallest if smallest == largest else msg("from {} to {}", smallest, largest),
            )
        ]
    details = _DETAILS if cracked else {}
    return [msg(text, tried) for key, text in details.items() if (tried := outside(key))]


def _named(sizes: dict[str, Any]) -> str:
    shape = msg("I-section") if sizes["shape"] == "i" else sizes["shape"]
    return msg("{}, {:.4g} x {:.4g} mm", shape, sizes["width"], sizes["height"])
