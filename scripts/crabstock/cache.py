"""Where compiled code is kept between runs, and whether it is still as it was written."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from crabstock.errors import InputError

BESIDE_THE_RUN = Path(".snakemake", "cache")


def user_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


def try_writing(folder: Path) -> None:
    """Make a folder and write to it, or raise OSError. A full disk still takes an empty file."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile(dir=folder) as file:
        file.write(bytes(2**16))


def first_writable(*folders: Path) -> Path:
    """The first that takes a new file, or else one beside Snakemake's own records of the run."""
    for folder in folders:
        try:
            try_writing(folder)
        except OSError:
            continue
        return folder
    return BESIDE_THE_RUN.absolute() / folders[-1].name


@contextmanager
def only_intact(folder: Path, pattern: str) -> Iterator[None]:
    """Remove those of these files that have no seal, and afterwards seal those that are there.

    Damaged machine code can crash or give wrong numbers, so it must be found before it is loaded.
    There is no lock: at worst, a process removes what another has yet to seal, and compiles too.
    """
    for file in folder.glob(pattern):
        try:
            if not _is_sealed(file):
                file.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"The compiled code in {folder} is damaged, and cannot be replaced "
                f"({error.strerror}). Delete that folder, or set CRABSTOCK_CACHE_DIR to another."
            ) from None
    yield
    for file in folder.glob(pattern):
        with suppress(OSError):
            _seal(file).touch(exist_ok=False)


def _is_sealed(file: Path) -> bool:
    try:
        return _seal(file).exists()
    except OSError:
        return False


def _seal(file: Path) -> Path:
    """An empty file with the hash in its name, which cannot be half written or overwritten."""
    return file.with_name(f"{file.name}.{hashlib.sha256(file.read_bytes()).hexdigest()[:16]}")
