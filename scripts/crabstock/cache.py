"""Where compiled code is kept between runs."""

import os
import tempfile
from pathlib import Path

BESIDE_THE_RUN = Path(".snakemake", "cache")


def user_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


def first_writable(*folders: Path) -> Path:
    """The first that takes a new file, or else one beside Snakemake's own records of the run."""
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return BESIDE_THE_RUN.absolute() / folders[-1].name
