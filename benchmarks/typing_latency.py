"""From Enter on a typed reading to the redrawn curve, in Chromium.

    python -m benchmarks.typing_latency

The peer is the floor that the browser sets: redrawing the same figure with no server.
"""

import statistics
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from benchmarks._pages import served
from benchmarks._timing import at_most
from torsionlab.example import torsion_sheet

_ARM = """points => { window.took = new Promise(done => {
  const note = event => { window.pressed = event.timeStamp; };
  addEventListener("keydown", note, {capture: true, once: true});
  const plot = document.querySelector("#curve .js-plotly-plot");
  const look = () => plot.querySelectorAll(".scatterlayer .point").length >= points
    ? done(performance.now() - window.pressed) : requestAnimationFrame(look);
  look();
}); }"""
_REDRAW = """async () => {
  const plot = document.querySelector("#curve .js-plotly-plot"), start = performance.now();
  await Plotly.react(plot, structuredClone(plot.data), structuredClone(plot.layout));
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""


def _latencies(page: Page) -> list[float]:
    page.get_by_text("All saved.").wait_for()
    found = []
    for stage in range(12):
        *first, last = [
            0.05 * stage,
            *(2500 + rate * stage for rate in (2, -2, 8, -8, 14, -14, 20, -20)),
        ]
        for value in first:
            page.keyboard.type(f"{value:g}\n")
        page.keyboard.type(str(last))
        page.wait_for_timeout(700)
        page.evaluate(_ARM, 3 * (stage + 1) if stage else 0)
        page.keyboard.press("Enter")
        found += [page.evaluate("window.took")] * (stage > 1)
    return found


def main() -> None:
    with TemporaryDirectory() as folder:
        (Path(folder) / "B.toml").write_text(
            torsion_sheet("B", False, 10, 150, slip=False) + '\n[channels.Load]\nunit = "kN"\n',
            encoding="utf-8",
        )
        with served(Path(folder)) as (page, url):
            page.goto(url + "log?file=B.toml")
            latency = statistics.median(_latencies(page))
            floor = statistics.median(page.evaluate(_REDRAW) for _ in range(9))
    print(f"A bare redraw takes {floor:.0f} ms; a typed reading {latency / floor:.1f} times that.")
    at_most("median ms from Enter to the new point", latency, 300)


if __name__ == "__main__":
    main()
