"""The frame around every script: its settings, its log, and errors without tracebacks."""

import json
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from crabstock.config.schema import Config, from_excerpt
from crabstock.errors import InputError
from crabstock.log import PROGRESS, logger


@contextmanager
def job(snakemake: Any) -> Iterator[Config]:
    """Run a script's body with the config keys that its stage declared, and no others."""
    label = " ".join([snakemake.rule, *map(str, snakemake.wildcards)])
    _start_log(Path(snakemake.log[0]), label)
    try:
        yield from_excerpt(json.loads(snakemake.params.job)["settings"])
    except InputError as error:
        logger.error("%s", error)
        sys.exit(1)
    except Exception:
        logger.exception("This is a fault in crabstock. Please report it with this log.")
        sys.exit(1)


def is_simulated(snakemake: Any) -> bool:
    """Whether the job's results rest on simulated data."""
    return bool(json.loads(snakemake.params.job)["simulated_data"])


def _start_log(path: Path, label: str) -> None:
    logging.addLevelName(PROGRESS, "PROGRESS")
    path.parent.mkdir(parents=True, exist_ok=True)
    file = logging.FileHandler(path, mode="w", encoding="utf-8")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    terminal = logging.StreamHandler()
    terminal.setLevel(PROGRESS)
    terminal.setFormatter(logging.Formatter(f"[{label.replace('%', '%%')}] %(message)s"))
    logging.captureWarnings(True)
    logging.getLogger().addHandler(file)
    logger.addHandler(terminal)
    logger.setLevel(logging.INFO)
