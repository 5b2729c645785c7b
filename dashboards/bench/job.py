"""The one calibration that the page may have running, and the result of the last one."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from dashboards.bench.folder import Folder
from fitting.comparison import Analysis
from ingest.campaign import Entry
from labdata.errors import InputError
from labdata.progress import Progress
from model.messages import msg


class Services(Protocol):
    """What the page needs from the package above this one, which hands it in."""

    def run(self, progress: Progress) -> Analysis:
        """Ingest, fit and report, as the `run` command does."""

    def analysis(self) -> Analysis:
        """The newest stored fit."""

    def report(self, analysis: Analysis) -> None:
        """Write results/report.html in the campaign's present language and units."""

    def pack(self, to: Path, guard: Callable[[Path], object]) -> list[str]:
        """Write the campaign's zip. Returns what could not be put into it."""

    def demo(self) -> dict[str, str]:
        """The files of the simulated campaign, by their names."""


@dataclass
class Job:
    folder: Folder
    services: Services
    step: tuple[str, int, int] = ("", 0, 1)
    error: str | None = None
    _known: tuple[object, Analysis] | None = None
    _busy: threading.Lock = field(default_factory=threading.Lock)
    _loading: threading.Lock = field(default_factory=threading.Lock)

    @property
    def running(self) -> bool:
        return self._busy.locked()

    def start(self) -> None:
        """Begin in the background, unless a calibration is running already."""
        self.folder.confine()
        if self._busy.acquire(blocking=False):
            self.step, self.error = (msg("Starting"), 0, 1), None
            threading.Thread(target=self._work, daemon=True).start()

    def analysis(self) -> Analysis | None:
        """The newest fit, whether the page or a command made it; None before the first."""
        with self._loading:
            if not (fits := self.folder.store.fits()):
                return None
            state = fits[-1], self._tests()
            if self._known is None or self._known[0] != state:
                self.folder.confine()
                self._known = state, self.services.analysis()
            return self._known[1]

    def wait(self) -> None:
        """Return when the calibration has ended, or raise its error."""
        with self._busy:
            if self.error:
                raise InputError("", "", self.error)

    def _tests(self) -> list[object]:
        """What changes whenever a test does."""

        def state(entry: Entry) -> object:
            try:
                return entry.text, self.folder.stamps(entry.require())
            except InputError as error:
                return str(error)

        return [state(entry) for entry in self.folder.entries()]

    def _work(self) -> None:
        try:
            tests = self._tests()
            analysis = self.services.run(lambda *step: setattr(self, "step", step))
            self._known = (analysis.fit, tests), analysis
        except (InputError, OSError) as error:
            self.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception(msg("The calibration failed"))
            self.error = msg(
                "The calibration failed ({!r}); the terminal has the details.", str(error)
            )
        finally:
            self._busy.release()
