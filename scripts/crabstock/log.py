"""A job's log. Its warnings and announcements also reach the screen when the run ends."""

import logging

PROGRESS = 25
RESULT = 26

logger = logging.getLogger("crabstock")
logging.addLevelName(PROGRESS, "PROGRESS")
logging.addLevelName(RESULT, "RESULT")


def progress(message: str) -> None:
    """Say how a long step is going."""
    logger.log(PROGRESS, "%s", message)


def announce(message: str) -> None:
    """Say what a step found, for a run that stops short of the headline results."""
    logger.log(RESULT, "%s", message)
