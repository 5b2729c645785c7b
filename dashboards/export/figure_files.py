"""Figures as SVG, PDF and PNG at a journal's column width, drawn by kaleido in a browser."""

import asyncio
import logging
import re
import struct
import zlib
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata

from dashboards.figures import style
from dashboards.figures.paper import for_paper
from dashboards.figures.style import Figure
from labdata.errors import InputError
from labdata.progress import Progress
from model.lazy import LazyModule
from model.messages import msg

kaleido = LazyModule("kaleido")

FORMATS = ("svg", "pdf", "png")
COLUMN_MM, PNG_DPI = 85.0, 600
SECONDS = 40
_PIXELS_PER_MM = 96 / 25.4


def _with_resolution(png: bytes) -> bytes:
    """A PNG that states its resolution, so that a word processor places it at the right size."""
    chunk = b"pHYs" + struct.pack(">IIB", *[round(PNG_DPI / 0.0254)] * 2, 1)
    header = 33  # the signature and the IHDR chunk
    return (
        png[:header]
        + struct.pack(">I", 9)
        + chunk
        + struct.pack(">I", zlib.crc32(chunk))
        + png[header:]
    )


async def _draw(
    figures: Mapping[str, Figure],
    formats: Sequence[str],
    column: float,
    progress: Progress,
) -> dict[str, bytes]:
    files = {}
    browser = kaleido.Kaleido(timeout=SECONDS, mathjax=False)
    try:
        await asyncio.wait_for(browser.open(), SECONDS)
        for done, (name, figure) in enumerate(figures.items()):
            progress(msg("Drawing figures"), done, len(figures))
            width = round(column * _PIXELS_PER_MM * (2 if figure.wide else 1))
            spec = for_paper(figure, width).spec
            for kind in formats:
                options = {
                    "format": kind,
                    "width": width,
                    "height": style.HEIGHT,
                    "scale": PNG_DPI / 96 if kind == "png" else 1,
                }
                data = await asyncio.wait_for(browser.calc_fig(spec, options), SECONDS)  # type: ignore[arg-type]
                files[f"{name}.{kind}"] = _with_resolution(data) if kind == "png" else data
    finally:
        await asyncio.wait([asyncio.ensure_future(_closed(browser))], timeout=10)
    return files


async def _closed(browser: object) -> None:
    try:
        await browser.close()  # type: ignore[attr-defined]
    except Exception:  # one that never started has nothing to close
        return


def _check_kaleido() -> None:
    """An older kaleido fails as if there were no browser."""
    try:
        found = metadata.version("kaleido")
    except metadata.PackageNotFoundError:
        found = msg("none")
    if tuple(map(int, re.findall(r"\d+", found)[:2])) < (1, 3):
        cause = msg(
            "figures need kaleido 1.3 or later, and {} is installed. Run: pip install --upgrade "
            "kaleido. Tables do not need it: --format xlsx",
            found,
        )
        raise InputError("", "", cause)


def pictures(
    figures: Mapping[str, Figure], formats: Sequence[str], column: float, progress: Progress
) -> dict[str, bytes]:
    """Each figure in each format, by its file's name. `column` is a narrow one's width in mm."""
    if not figures or not formats:
        return {}
    _check_kaleido()
    for library in ("choreographer", "kaleido", "browser_proc"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    try:
        with ThreadPoolExecutor(1) as pool:  # this thread may have an event loop running already
            drawing = _draw(figures, formats, column, progress)
            return pool.submit(asyncio.run, drawing).result()
    except Exception as error:
        cause = msg(
            "figures are drawn by Chrome, Edge or Chromium, and none was found or it did not "
            "answer ({}). Install one, or set BROWSER_PATH to its program. Tables need no "
            "browser: --format xlsx",
            type(error).__name__,
        )
        raise InputError("", "", cause) from None
