"""One run at a time in a results folder."""

import fcntl
import os
import sys
from pathlib import Path


def lock_results(results_dir: str) -> None:
    """Hold the folder until this process ends, however it ends."""
    Path(results_dir).mkdir(parents=True, exist_ok=True)
    lock = os.open(Path(results_dir, ".lock"), os.O_CREAT | os.O_WRONLY, 0o666)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit(
            f"crabstock cannot start. Another run is writing to {results_dir}. Wait for it, or "
            "choose another folder with --config results_dir=FOLDER."
        )
    except OSError:
        print(f"The disk under {results_dir} has no locks: run one at a time.", file=sys.stderr)
