"""Which GMACS wrote a run, and how that version lays out its input files."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from crabstock.errors import InputError

Layout = TypeVar("Layout")
Contents = TypeVar("Contents")
OLDEST, NEWEST = 14, 32


@dataclass(frozen=True)
class Version:
    name: str
    patch: int
    """The 17 of 2.20.17."""


@dataclass(frozen=True)
class DataLayout:
    has_series_column: bool
    has_check_line: bool


@dataclass(frozen=True)
class ControlLayout:
    has_tail_share: bool = True
    has_composition_catchability: bool = True
    has_recruit_size_option: bool = False
    has_environment_treatments: bool = False
    has_varying_core: bool = False


# Some layouts changed without a new version number, so the spans of versions overlap.
# Where they do, the usual layout comes first.
DATA_LAYOUTS = {
    DataLayout(has_series_column=True, has_check_line=True): (29, NEWEST),
    DataLayout(has_series_column=True, has_check_line=False): (27, 29),
    DataLayout(has_series_column=False, has_check_line=False): (OLDEST, 28),
}
CONTROL_LAYOUTS = {
    ControlLayout(has_tail_share=False, has_composition_catchability=False): (14, 14),
    ControlLayout(has_tail_share=False): (14, 14),
    ControlLayout(): (OLDEST, 28),
    ControlLayout(has_recruit_size_option=True): (29, 31),
    ControlLayout(
        has_recruit_size_option=True, has_environment_treatments=True, has_varying_core=True
    ): (31, NEWEST),
    ControlLayout(has_recruit_size_option=True, has_environment_treatments=True): (31, 31),
}


def read_version(path: Path, lines: list[str]) -> Version:
    supported = f"2.20.{OLDEST} to 2.20.{NEWEST}"
    named = re.search(r"GMACS\s+Version:?\s*([^\s;]+)", " ".join(lines[:5]), re.IGNORECASE)
    if not named:
        raise InputError(
            f"{path}, line 1: no GMACS version is named here. "
            f"Run the model again with GMACS {supported}, and import that folder."
        )
    parts = re.fullmatch(r"2\.20\.(\d+)[a-z]?", named[1])
    if not parts or not OLDEST <= int(parts[1]) <= NEWEST:
        raise InputError(
            f"{path}, line 1: this run is from GMACS {named[1]}, and only {supported} can be "
            "imported. Run the model again with one of those."
        )
    return Version(named[1], int(parts[1]))


def read_in_layout(
    read: Callable[[Layout], Contents], layouts: Mapping[Layout, tuple[int, int]], version: Version
) -> Contents:
    """Input files name no version. The end mark shows whether a layout fits."""
    own = [layout for layout, (first, last) in layouts.items() if first <= version.patch <= last]
    errors = []
    for layout in own:
        try:
            return read(layout)
        except InputError as error:
            errors.append(error)
    hint = ""
    for layout, (first, last) in layouts.items():
        if layout not in own:
            with suppress(InputError):
                read(layout)
                span = f"2.20.{first}" + (f" to 2.20.{last}" if last > first else "")
                hint = (
                    f" The file would suit GMACS {span}, but Gmacsall.out is from {version.name}. "
                    "If that is stale, run GMACS again."
                )
                break
    raise InputError(f"{errors[0]}{hint}")
