"""A job's log file: writing it, and reading back what the user should see."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from crabstock.log import PROGRESS, logger

DISPLAYED = "CRABSTOCK_HAS_DISPLAY"
"""This is in the environment while the progress display owns the screen."""

ENTRY = re.compile(r"^\d{4}-\d\d-\d\d [\d:,]+ ([A-Z]+) (\S+): ", re.M)


@contextmanager
def logging_to(path: Path, label: str, is_quiet: bool = False) -> Iterator[None]:
    path.parent.mkdir(parents=True, exist_ok=True)
    file = logging.FileHandler(path, mode="w", encoding="utf-8", errors="backslashreplace")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    screen = logging.NullHandler() if DISPLAYED in os.environ else logging.StreamHandler()
    screen.setLevel(logging.ERROR if is_quiet else PROGRESS)
    screen.setFormatter(logging.Formatter(f"[{label.replace('%', '%%')}] %(message)s"))
    logging.captureWarnings(True)
    logger.setLevel(logging.INFO)
    logging.getLogger().addHandler(file)
    logger.addHandler(screen)
    try:
        yield
    finally:
        logging.getLogger().removeHandler(file)
        logger.removeHandler(screen)
        file.close()


def messages(path: str | Path, level: str) -> list[str]:
    """crabstock's own, at one level. Those of other libraries stay in the file."""
    if not Path(path).is_file():
        return []
    parts = ENTRY.split(Path(path).read_text(encoding="utf-8", errors="replace"))[1:]
    entries = zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    return [text.strip() for *source, text in entries if source == [level, logger.name]]
