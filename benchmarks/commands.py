"""`--help` and a default `run`, as whole processes, against the imports of a plain script.

python -m benchmarks.commands
"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks._timing import at_most, process_times
from benchmarks._wrong_model import SOLID
from benchmarks.campaigns import sheet_texts, write_campaign


def main() -> None:
    with TemporaryDirectory() as scratch:
        folder = write_campaign(Path(scratch, "first"), sheet_texts(6, 3), SOLID)
        again = shutil.copytree(folder, Path(scratch, "again"))
        commands = {
            "import pandas": ["-c", "import pandas"],
            "--help": ["-m", "torsionlab", "--help"],
            "import pandas, lmfit, plotly": ["-c", "import pandas, lmfit, plotly"],
            "run": ["-m", "torsionlab", "run", str(folder)],
            "run again": ["-m", "torsionlab", "run", str(again)],
        }
        times = process_times(
            commands, 7, lambda: shutil.rmtree(folder / "results", ignore_errors=True)
        )
    print(", ".join(f"{name} {seconds:.2f} s" for name, seconds in times.items()))
    at_most("--help / import pandas", times["--help"] / times["import pandas"], 0.5)
    imports = times["import pandas, lmfit, plotly"]
    at_most("run on nine beams / the three imports", times["run"] / imports, 3)
    at_most("the same, repeated", times["run again"] / imports, 2)


if __name__ == "__main__":
    main()
