"""Tables and progress as a terminal shows them. A pipe needs neither, and does not load this."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import Progress as Bar
from rich.table import Table
from rich.text import Text

from labdata.progress import Progress


def print_table(headings: Sequence[str], cells: list[list[str]], numbers: Sequence[object]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for index, heading in enumerate(headings):
        right = numbers and numbers[index]
        table.add_column(Text(heading), justify="right" if right else "left", overflow="fold")
    for row in cells:
        table.add_row(*map(Text, row))
    Console().print(table)


@contextmanager
def progress() -> Iterator[Progress]:
    with Bar(console=Console(stderr=True), transient=True) as bar:
        line = bar.add_task("Starting", total=None)
        yield lambda task, done, of: bar.update(line, description=task, completed=done, total=of)
