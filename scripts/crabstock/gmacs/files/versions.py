"""Which GMACS wrote a run, and how that version lays out its input files."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from crabstock.errors import InputError
from crabstock.gmacs.files.tokens import read_lines

Layout = TypeVar("Layout")
Contents = TypeVar("Contents")
Span = tuple[int, int]
OLDEST, NEWEST = 14, 32
USUAL = 19
"""The public runs that are in the older layout are all from this version or just before."""
SUPPORTED = f"2.20.{OLDEST} to 2.20.{NEWEST}"


@dataclass(frozen=True)
class Version:
    name: str
    patch: int
    """The 17 of 2.20.17."""
    is_known: bool = True


@dataclass(frozen=True)
class DataLayout:
    has_series_column: bool
    has_check_line: bool


@dataclass(frozen=True)
class ControlLayout:
    has_tail_share: bool = True
    has_composition_catchability: bool = True
    is_from_2_20_29: bool = False
    """That version added an option for recruit sizes, and changed some codes of selectivity."""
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
    ControlLayout(is_from_2_20_29=True): (29, 31),
    ControlLayout(is_from_2_20_29=True, has_environment_treatments=True, has_varying_core=True): (
        31,
        NEWEST,
    ),
    ControlLayout(is_from_2_20_29=True, has_environment_treatments=True): (31, 31),
}


def named_version(name: str) -> Version | None:
    """None unless it is supported."""
    parts = re.fullmatch(r"2\.20\.(\d+)[a-z]?", name)
    return Version(name, int(parts[1])) if parts and OLDEST <= int(parts[1]) <= NEWEST else None


def read_version(path: Path, lines: list[str]) -> Version:
    named = re.search(r"GMACS\s+Version:?\s*([^\s;]+)", " ".join(lines[:5]), re.IGNORECASE)
    if version := named and named_version(named[1]):
        return version
    problem = (
        f"this run is from GMACS {named[1]}, and only {SUPPORTED} can be imported"
        if named
        else "no GMACS version is named here"
    )
    raise InputError(
        f"{path}, line 1: {problem}. Run the model again, or move this file away to import the "
        "inputs alone."
    )


def likely_version(first: int, last: int, files: Iterable[Path]) -> Version:
    """Of some versions, the latest that the files' comments name, or else the likeliest."""
    text = "\n".join(line.partition("#")[2] for file in files for line in read_lines(file))
    named = [int(patch) for patch in re.findall(r"\b2\.20\.(\d+)", text)]
    patch = max(
        (patch for patch in named if first <= patch <= last),
        default=USUAL if first <= USUAL <= last else last,
    )
    return Version(f"2.20.{patch}", patch, is_known=False)


def read_in_layout(
    read: Callable[[Layout], Contents], layouts: Mapping[Layout, Span], versions: Span
) -> tuple[Contents, Span]:
    """The contents, and which of the versions lay them out so. Input files name no version, but the
    end mark shows whether a layout fits."""
    errors, hint = [], ""
    spans = {
        layout: (max(first, versions[0]), min(last, versions[1]))
        for layout, (first, last) in layouts.items()
    }
    for layout in sorted(layouts, key=lambda layout: spans[layout][0] > spans[layout][1]):
        is_possible = spans[layout][0] <= spans[layout][1]
        try:
            contents = read(layout)
        except InputError as error:
            errors += [error] * is_possible
            continue
        if is_possible:
            return contents, spans[layout]
        hint = (
            f" The file would suit GMACS {_named(layouts[layout])}, but the run is taken as "
            f"from {_named(versions)}. Check the other files, and any --gmacs-version."
        )
        break
    # The layout that reads furthest is the likeliest to be the file's own.
    raise InputError(f"{max(errors, key=_line_reached)}{hint}")


def _named(span: Span) -> str:
    return " to ".join(f"2.20.{patch}" for patch in dict.fromkeys(span))


def _line_reached(error: InputError) -> int:
    line = re.search(r", line (\d+):", str(error))
    return int(line[1]) if line else 0
