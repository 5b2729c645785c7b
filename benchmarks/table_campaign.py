"""`run` on the table of 147 beams and on ten times as many, as whole processes.

python -m benchmarks.table_campaign, with TORSIONLAB_REFERENCE_DATA set
"""

import csv
import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks._timing import at_most, process_times


def write_copies(source: Path, folder: Path, copies: int) -> Path:
    """Each beam several times. The copies differ a little, so that no result can be reused."""
    folder.mkdir()
    shutil.copy(source / "campaign.toml", folder)
    with (source / "beams.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    with (folder / "beams.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, list(rows[0]))
        table.writeheader()
        for copy in range(copies):
            for row in rows:
                own = {key: f"{row[key]}{'+' * copy}" for key in ("Beam", "Series")}
                table.writerow(row | own | {"h (mm)": float(row["h (mm)"]) + copy})
    return folder


def main() -> None:
    source = Path(os.environ["TORSIONLAB_REFERENCE_DATA"], "beams-with-stirrups")
    with TemporaryDirectory() as scratch:
        out, commands = Path(scratch, "out"), {"imports": ["-c", "import pandas, lmfit, plotly"]}
        for name, copies in (("147 beams", 1), ("1,470 beams", 10)):
            folder = write_copies(source, Path(scratch, str(copies)), copies)
            commands[name] = ["-m", "torsionlab", "run", str(folder), "--out", str(out)]
        times = process_times(commands, 3, lambda: shutil.rmtree(out, ignore_errors=True))
    print(", ".join(f"{name} {seconds:.2f} s" for name, seconds in times.items()))
    at_most("run on 147 beams / the three imports", times["147 beams"] / times["imports"], 3)
    at_most("ten times the beams / 147 beams", times["1,470 beams"] / times["147 beams"], 10)


if __name__ == "__main__":
    main()
