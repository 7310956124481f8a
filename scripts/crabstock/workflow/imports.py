"""What a script runs and takes, found by reading it. Importing or even parsing every module would
take longer than a run with nothing to do should."""

import re
from functools import cache
from importlib import import_module
from pathlib import Path

from crabstock.config.base import Section
from crabstock.paths import LIBRARY, SCRIPTS

IMPORT = re.compile(
    r"^[ \t]*(?:from (crabstock[\w.]*) import (\([^)]*\)|.*)|import (crabstock[\w.]*))", re.M
)
SIGNATURE = re.compile(r"^def (?:run|draw)\([^)]*?\bconfig: (\w+)", re.M)


@cache
def settings_type(file: Path) -> type[Section]:
    """The annotation of `config` in a file's `run` or `draw`."""
    text = file.read_text(encoding="utf-8")
    if found := SIGNATURE.search(text):
        for module, names, _ in IMPORT.findall(text):
            if found[1] in re.findall(r"\w+", names):
                kind: type[Section] = getattr(import_module(module), found[1])
                return kind
    raise TypeError(f"{file} needs a `run` or `draw` whose `config` has an imported type.")


@cache
def imported_files(*files: Path) -> frozenset[Path]:
    """The files, and the library modules that they import, directly or not."""
    found, waiting = set(files), list(files)
    while waiting:
        new = direct_imports(waiting.pop()) - found
        found |= new
        waiting.extend(new)
    return frozenset(found)


@cache
def direct_imports(file: Path) -> set[Path]:
    modules = set()
    for package, names, module in IMPORT.findall(file.read_text(encoding="utf-8")):
        modules.add(package or module)
        modules.update(f"{package}.{name}" for name in re.findall(r"\w+", names))
    # Importing a module runs the packages above it too.
    names = {name.rsplit(".", up)[0] for name in modules for up in range(name.count(".") + 1)}
    return {_modules()[name] for name in names & _modules().keys()}


@cache
def _modules() -> dict[str, Path]:
    parts = {file: file.parts[len(SCRIPTS.parts) :] for file in LIBRARY.rglob("*.py")}
    return {".".join(p).removesuffix(".py").removesuffix(".__init__"): f for f, p in parts.items()}
