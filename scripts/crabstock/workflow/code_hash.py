"""A content hash of all the library code that a file runs, so that an edit reruns its jobs."""

import hashlib
import re
from functools import cache
from pathlib import Path

from crabstock.paths import LIBRARY

# Parsing every module would take longer than a run with nothing to do should.
IMPORT = re.compile(
    r"^[ \t]*(?:from (crabstock[\w.]*) import (\([^)]*\)|.*)|import (crabstock[\w.]*))", re.M
)


@cache
def code_hash(*files: Path) -> str:
    """A hash of the files and of every library module that they import, directly or not."""
    digest = hashlib.sha256()
    for text in sorted(_text(file) for file in imported_files(*files)):
        digest.update(text.encode())
    return digest.hexdigest()[:16]


def imported_files(*files: Path) -> set[Path]:
    """The files, and the library modules that they import, directly or not."""
    found, waiting = set(files), list(files)
    while waiting:
        new = _direct_imports(waiting.pop()) - found
        found |= new
        waiting.extend(new)
    return found


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _direct_imports(file: Path) -> set[Path]:
    modules = set()
    for package, names, module in IMPORT.findall(_text(file)):
        modules.add(package or module)
        modules.update(f"{package}.{name}" for name in re.findall(r"\w+", names))
    files: set[Path] = set()
    for module in modules:
        parts = module.split(".")[1:]
        files.update(LIBRARY.joinpath(*parts[:n], "__init__.py") for n in range(len(parts) + 1))
        if parts:
            files.add(LIBRARY.joinpath(*parts).with_suffix(".py"))
    return {file for file in files if file.is_file()}
