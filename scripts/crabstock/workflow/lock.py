"""One run at a time in a results folder."""

import atexit
import sys
from pathlib import Path

from filelock import FileLock, Timeout

from crabstock.errors import InputError


def lock_results(results_dir: str) -> None:
    """Hold the folder until this process ends, however it ends."""
    try:
        Path(results_dir).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot make {results_dir}: {error.strerror}. Choose another results_dir."
        ) from None
    lock = FileLock(Path(results_dir, ".lock"))
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"Another run is writing to {results_dir}. Wait for it, or choose another folder with "
            "--config results_dir=FOLDER."
        ) from None
    except (OSError, NotImplementedError):
        print(f"The disk under {results_dir} has no locks: run one at a time.", file=sys.stderr)
    atexit.register(lock.release)
