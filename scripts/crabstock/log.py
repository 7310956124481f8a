"""A job's log. Its announcements also go into its receipt, and so to the screen."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

PROGRESS = 25
RESULT = 26
QUIET_SECONDS = 5.0

logger = logging.getLogger("crabstock")
logging.addLevelName(PROGRESS, "PROGRESS")
logging.addLevelName(RESULT, "RESULT")
_said: list[str] = []
_last_progress: list[float] = []


def progress(message: str) -> None:
    """Say how a long step is going."""
    logger.log(PROGRESS, "%s", message)
    _last_progress[:] = [time.monotonic()]


def progress_if_slow(message: str) -> None:
    """The same, if the step has said something before, and nothing for a while."""
    if _last_progress and time.monotonic() - _last_progress[0] > QUIET_SECONDS:
        progress(message)


def announce(message: str) -> None:
    """Say what a step found, for a run that stops short of the headline results."""
    logger.log(RESULT, "%s", message)
    _said.append(message)


@contextmanager
def announced() -> Iterator[list[str]]:
    """A list of what is announced meanwhile."""
    _said.clear()
    yield _said
