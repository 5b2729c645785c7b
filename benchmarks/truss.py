"""1,000 truss curves against a loop of fsolve, and `run` on a table of beams against the imports.

python -m benchmarks.truss
"""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks._hooped import random_beams, truss_by_fsolve
from benchmarks._timing import at_most, best_time, process_times, report, verdict
from model.stirrups import hooped
from model.stirrups.theories import truss

CURVES = 1000


def curves() -> None:
    beams, by_loop = random_beams(CURVES), []
    peer = best_time(lambda: by_loop.extend(truss_by_fsolve(b, truss.STRAINS) for b in beams), 1)
    seconds = best_time(lambda: truss.solve(hooped(beams)))
    found = truss.solve(hooped(beams))
    gap = np.abs(np.stack([found.torque, found.twist], axis=1) / by_loop - 1).max()
    report(f"{CURVES} curves of {len(truss.STRAINS)} points by fsolve", peer, 0.0)
    report("torsionlab", seconds, gap, peer)
    at_most("The largest difference in torque or twist, %", 100 * gap, 0.2)
    verdict(peer / seconds, 30)


def runs(source: Path) -> None:
    heading, *rows = (source / "beams.csv").read_text(encoding="utf-8").splitlines()
    with TemporaryDirectory() as scratch:
        commands = {"imports": ["-c", "import pandas, lmfit, plotly"]}
        out = Path(scratch, "results")
        for times in (1, 10):
            folder = shutil.copytree(
                source, Path(scratch, str(times)), copy_function=shutil.copyfile
            )
            lines = [heading, *(f"{copy}-{row}" for copy in range(times) for row in rows)]
            (folder / "beams.csv").write_text("\n".join(lines), encoding="utf-8")
            commands[f"{times * len(rows)} beams"] = ["-m", "torsionlab", "run", str(folder)]
            commands[f"{times * len(rows)} beams"] += ["--out", str(out)]
        found = process_times(commands, 3, lambda: shutil.rmtree(out, ignore_errors=True))
    print(", ".join(f"{name} {seconds:.2f} s" for name, seconds in found.items()))
    imports, once, tenfold = found.values()
    at_most(f"run on {len(rows)} beams / importing pandas, lmfit and plotly", once / imports, 3)
    at_most("run on ten times the beams / on those", tenfold / once, 10)


def main() -> None:
    curves()
    if folder := os.environ.get("TORSIONLAB_REFERENCE_DATA"):
        runs(Path(folder, "beams-with-stirrups"))
    else:
        print("`run` is not timed: TORSIONLAB_REFERENCE_DATA does not name the real beams' folder.")


if __name__ == "__main__":
    main()
