"""A local run's private folder. The server and its jobs end when the lifeline in it closes."""

import atexit
import os
import shutil
import signal
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

from crabstock.workflow.handover import FOLDER, IMPORTS, LIFELINE, start_server

_open = ExitStack()
atexit.register(_open.close)


def start_early(arguments: Sequence[str]) -> None:
    """A `fit` is over in seconds, so its libraries are imported while Snakemake plans."""
    if "fit" in arguments and hasattr(os, "mkfifo"):
        with suppress(OSError):
            Path(folder := _folder(uses_conda=False), IMPORTS).write_text(
                "pandas scipy.optimize numba "
            )
            start_server(folder)


def offer_to_jobs(uses_conda: bool) -> None:
    def interrupt(*_: Any) -> None:
        _open.close()  # Snakemake would wait for every job that it had started.
        raise KeyboardInterrupt

    if hasattr(os, "mkfifo"):
        with suppress(OSError, ValueError):  # Only the main thread may handle a signal.
            os.environ[FOLDER] = _folder(uses_conda=uses_conda)
            signal.signal(signal.SIGINT, interrupt)


@cache
def _folder(uses_conda: bool) -> str:
    """Jobs under conda must not find a server that has this process's packages."""
    folder = tempfile.mkdtemp(prefix="crabstock-")
    os.mkfifo(lifeline := Path(folder, LIFELINE))
    _open.enter_context(lifeline.open("r+b", buffering=0))
    _open.callback(shutil.rmtree, folder, ignore_errors=True)
    return folder
