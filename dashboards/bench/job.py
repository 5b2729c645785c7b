"""The one calibration that the page may have running."""

import logging
import threading
from dataclasses import dataclass, field
from typing import Any, Protocol

from fitting.comparison import Analysis
from labdata.errors import InputError
from labdata.progress import Progress
from model.messages import msg


class Services(Protocol):
    """What the page needs from the package above this one, which hands it in."""

    def run(self, tables: dict[str, Any], progress: Progress) -> Analysis:
        """Ingest, fit and report, as the `run` command does."""


@dataclass
class Job:
    services: Services
    step: tuple[str, int, int] = ("", 0, 1)
    tables: dict[str, Any] = field(default_factory=dict)
    analysis: Analysis | None = None
    error: str | None = None
    _busy: threading.Lock = field(default_factory=threading.Lock)

    @property
    def running(self) -> bool:
        return self._busy.locked()

    def start(self, tables: dict[str, Any]) -> bool:
        """Begin in the background, unless a calibration is running already."""
        if not self._busy.acquire(blocking=False):
            return False
        self.step, self.tables, self.analysis, self.error = ("Starting", 0, 1), tables, None, None
        threading.Thread(target=self._work, daemon=True).start()
        return True

    def _work(self) -> None:
        try:
            self.analysis = self.services.run(
                self.tables, lambda *step: setattr(self, "step", step)
            )
        except (InputError, OSError) as error:
            self.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception(msg("The calibration failed"))
            self.error = msg(
                "The calibration failed ({!r}); the terminal has the details.", str(error)
            )
        finally:
            self._busy.release()
