"""The log. Everything goes to the job's log file. Progress and warnings also reach the terminal."""

import logging

PROGRESS = 25

logger = logging.getLogger("crabstock")


def progress(message: str) -> None:
    """Tell the user how a long step is going."""
    logger.log(PROGRESS, "%s", message)
