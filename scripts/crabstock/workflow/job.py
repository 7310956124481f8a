"""The frame around every script: its settings, its log, and errors without tracebacks."""

import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from crabstock.config.schema import Config, from_excerpt
from crabstock.errors import InputError
from crabstock.failure import failure_in, leave_notices
from crabstock.log import PROGRESS, logger


@contextmanager
def job(snakemake: Any) -> Iterator[Config]:
    """Run a script's body with the config keys that its stage declared, and no others.

    The process ends with the body.
    """
    label = " ".join([snakemake.rule, *map(str, snakemake.wildcards)])
    given = json.loads(snakemake.params.job)
    # Scenarios and peels would repeat the base's warnings, so theirs stay in their logs.
    _start_log(Path(snakemake.log[0]), label, logging.ERROR if given["may_fail"] else PROGRESS)
    if given["may_fail"] and (reason := failure_in(*snakemake.input)):
        leave_notices(snakemake.output, reason)
        sys.exit(0)
    try:
        yield from_excerpt(given["settings"])
    except Exception as error:
        if isinstance(error, InputError):
            logger.error("%s", error)
        else:
            logger.exception("This is a fault in crabstock. Please report it with this log.")
        # A full disk or memory is worth another try, so it is never recorded as a failed scenario.
        if not given["may_fail"] or isinstance(error, OSError | MemoryError):
            sys.exit(1)
        leave_notices(snakemake.output, str(error) or type(error).__name__)
    # Every output is closed. Python's own shutdown would take longer than many jobs do.
    logging.shutdown()
    sys.stdout.flush()
    os._exit(0)


def is_simulated(snakemake: Any) -> bool:
    """Whether the job's results rest on simulated data."""
    return bool(json.loads(snakemake.params.job)["simulated_data"])


def _start_log(path: Path, label: str, terminal_level: int) -> None:
    logging.addLevelName(PROGRESS, "PROGRESS")
    path.parent.mkdir(parents=True, exist_ok=True)
    file = logging.FileHandler(path, mode="w", encoding="utf-8")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    terminal = logging.StreamHandler()
    terminal.setLevel(terminal_level)
    terminal.setFormatter(logging.Formatter(f"[{label.replace('%', '%%')}] %(message)s"))
    logging.captureWarnings(True)
    logging.getLogger().addHandler(file)
    logger.addHandler(terminal)
    logger.setLevel(logging.INFO)
