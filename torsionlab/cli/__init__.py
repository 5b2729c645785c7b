"""The `torsionlab` command. These modules only declare; `torsionlab.commands` does the work."""

import atexit
import gc
import sys
from typing import Any

import click

from labdata.errors import InputError
from labdata.files import disk
from model.messages import msg
from torsionlab.cli import bench, campaign, files, store, theory
from torsionlab.cli.streams import spell_out_what_is_lacking


class _Commands(click.Group):
    """Turns a file that cannot be used into one message on standard error."""

    def main(self, *args: Any, **keys: Any) -> Any:  # type: ignore[override]
        spell_out_what_is_lacking()
        # On Windows click would take "B[1].csv" for a pattern, and open B1.csv.
        return super().main(*args, **{"windows_expand_args": False, **keys})

    def invoke(self, ctx: click.Context) -> Any:
        gc.set_threshold(100_000)  # imports make many objects and no garbage
        atexit.register(gc.freeze)  # and sweeping them up at the end takes a tenth of a second
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except OSError as error:
            advice = msg(". Close it if another program has it open") * isinstance(
                error, PermissionError
            )
            raise click.ClickException(
                f"{error.filename or ''}: {disk.why(error)}{advice}".lstrip(": ")
            ) from None

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="torsionlab")
def main() -> None:
    """From a torsion test's readings to calibrated coefficients and a test-against-theory report.

    \b
    Example:
      torsionlab demo
    """


for _module in (campaign, files, store, theory, bench):
    for _command in _module.COMMANDS:
        main.add_command(_command)
