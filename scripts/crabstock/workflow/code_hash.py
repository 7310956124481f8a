"""A content hash of all the library code that a file runs, so that an edit reruns its jobs."""

import hashlib
import re
from functools import cache
from pathlib import Path

from crabstock.paths import LIBRARY, SCRIPTS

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
    # Importing a module runs the packages above it too.
    names = {name.rsplit(".", up)[0] for name in modules for up in range(name.count(".") + 1)}
    return {_modules()[name] for name in names & _modules().keys()}


@cache
def _modules() -> dict[str, Path]:
    parts = {file: file.relative_to(SCRIPTS).parts for file in LIBRARY.rglob("*.py")}
    return {".".join(p).removesuffix(".py").removesuffix(".__init__"): f for f, p in parts.items()}
