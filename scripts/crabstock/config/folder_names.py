"""Scenario names that some disks cannot keep apart as folders."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from tempfile import NamedTemporaryFile

from crabstock.errors import InputError

DEVICES = r"con|prn|aux|nul|com\d|lpt\d"


def folder_name_warnings(variants: Iterable[str], results_dir: str) -> list[str]:
    """A name that cannot work here is refused. One that works here but not everywhere is warned of,
    so that a config written for this machine goes on working."""
    seen: dict[str, str] = {}
    warnings = []
    for name in variants:
        if (first := seen.setdefault(name.lower(), name)) != name:
            clash = f"{first} and {name} would share a folder on a disk that ignores case"
            cannot_work = ignores_case(Path(results_dir))
        elif re.fullmatch(DEVICES, name.lower()):
            clash, cannot_work = f"{name} cannot name a folder on Windows", os.name == "nt"
        else:
            continue
        sentence = f"Config, scenarios: {clash}. Rename the scenario, and give it a `label`."
        if cannot_work:
            raise InputError(sentence)
        warnings.append(sentence)
    return warnings


def ignores_case(folder: Path) -> bool:
    nearest = next(f for f in (folder.absolute(), *folder.absolute().parents) if f.is_dir())
    with NamedTemporaryFile(prefix=".probe", dir=nearest) as probe:
        return (nearest / Path(probe.name).name.upper()).exists()
