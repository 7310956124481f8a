"""A job's log file: writing it, and reading back why the job failed."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from crabstock.log import PROGRESS, logger

DISPLAYED = "CRABSTOCK_HAS_DISPLAY"
"""This is in the environment while the progress display owns the screen."""

DISK_IS_FULL = re.compile(r"No space left on device|Disk quota exceeded|exit status 28\b")
"""A job on a full disk may be unable to write its log, so its exit code says so too."""
ENTRY = re.compile(r"^\d{4}-\d\d-\d\d [\d:,]+ ([A-Z]+) (\S+): ", re.M)


@contextmanager
def logging_to(path: Path, label: str, is_quiet: bool = False, mode: str = "w") -> Iterator[None]:
    path.parent.mkdir(parents=True, exist_ok=True)
    file = logging.FileHandler(path, mode, encoding="utf-8", errors="backslashreplace")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    screen = logging.NullHandler() if DISPLAYED in os.environ else logging.StreamHandler()
    screen.setLevel(logging.ERROR if is_quiet else PROGRESS)
    screen.setFormatter(logging.Formatter(f"[{label.replace('%', '%%')}] %(message)s"))
    logging.captureWarnings(True)
    logging.raiseExceptions = False  # A full disk would give a traceback for each entry.
    logger.setLevel(logging.INFO)
    logging.getLogger().addHandler(file)
    logger.addHandler(screen)
    try:
        yield
    finally:
        logging.getLogger().removeHandler(file)
        logger.removeHandler(screen)
        file.close()


def errors_in(path: str | Path) -> list[str]:
    """crabstock's own. Those of other libraries stay in the file."""
    if not Path(path).is_file():
        return []
    parts = ENTRY.split(Path(path).read_text(encoding="utf-8", errors="replace"))[1:]
    entries = zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    return [text.strip() for *source, text in entries if source == ["ERROR", logger.name]]
