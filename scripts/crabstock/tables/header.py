"""Finding the header row, and which of its cells is each column of a layout."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any

from crabstock.config.base import suggestion
from crabstock.config.data import Source
from crabstock.errors import InputError, listed
from crabstock.findings import Kind, warn
from crabstock.tables import forms
from crabstock.tables.cells import FIRST_COLUMN
from crabstock.tables.layout import Column, Layout
from crabstock.tables.names import fold
from crabstock.tables.problems import quoted
from crabstock.tables.units import (
    MULTIPLE,
    STANDARD_UNITS,
    UNIT_WORDS,
    unit_in_config,
    unit_in_header,
)

SEARCHED_ROWS = 100
"""The header must be among this many rows at the top of a file."""


class HeaderFinder:
    """Matches rows of a file to the columns that a layout and its source ask for."""

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source, self.own, self.layout = source, layout, forms.with_stand_ins(layout)
        self.key = f"data.{layout.name}"
        self.mapped = _by_column(source.columns, self.layout, "columns")
        self.values = _by_column(source.values, self.layout, "values")
        self.codes = _by_column(source.codes, self.layout, "codes")
        self.accepted = {column.name: self._accepted(column) for column in self.layout.columns}
        self.unread: list[str] = []
        self.units: dict[str, str] = {}
        """This and `unread` are of the row last given to `positions`."""

    def score(self, row: Sequence[str]) -> int:
        """How many of the layout's columns a row names."""
        cells = {squeezed(cell) for cell in row}
        return sum(not cells.isdisjoint(names) for names in self.accepted.values())

    def is_complete(self, row: Sequence[str]) -> bool:
        """Whether a row names every column that is required."""
        found = self._found(row)
        return all(c.optional or self._is_given(c, found) for c in self.own.columns)

    def positions(self, row: Sequence[str], place: str) -> dict[str, int]:
        """Where each column is in a header row. `place` is the row's file and line."""
        row = [cell.strip() for cell in row]
        found = self._found(row)
        self.unread = [cell for at, cell in enumerate(row) if cell and at not in found.values()]
        self.units = {}
        if not found:
            raise InputError(self._no_header(place, self.unread))
        problems = [*self._shared_cells(found, row), *self._unread_classes(found, row)]
        for column in self.layout.columns:
            if column.name in found:
                problems += self._cell_problems(column, row, place)
            elif column.name in self.mapped or not (
                column.optional or self._is_given(column, found)
            ):
                problems.append(self._absence(column))
        if problems:
            raise InputError(*(f"{place}: {problem}" for problem in problems))
        return found | {FIRST_COLUMN: 0}

    def nearest_unread(self, column: Column, unread: list[str], cutoff: float) -> list[str]:
        cells = {squeezed(cell): cell for cell in unread}
        names = (name for name in self.accepted[column.name] if len(name) > 1)
        return [cells[near] for name in names for near in get_close_matches(name, cells, 1, cutoff)]

    def _found(self, row: Sequence[str]) -> dict[str, int]:
        places = {column.name: self._places(column, row) for column in self.layout.columns}
        found = {name: at[0] for name, at in places.items() if at}
        read = {*self.own.names, *self.mapped}
        read |= forms.needed_stand_ins(self.own, [*found, *self.values])
        found = {name: at for name, at in found.items() if name in read}
        return found | forms.wide_columns(self.own, found, row)

    def _is_given(self, column: Column, found: dict[str, int]) -> bool:
        names = {*found, *self.values}
        if any(name.startswith(forms.WIDE) for name in found):
            names.add(forms.across(self.own))
        return forms.is_supplied(column.name, names) or column.alternative in names

    def _cell_problems(self, column: Column, row: Sequence[str], place: str) -> Iterator[str]:
        at = self._places(column, row)
        if len(at) > 1:
            yield (
                f"columns {listed([n + 1 for n in at])} have the same header, "
                f"{quoted(row[at[0]])}. Rename all but the one to read."
            )
        elif column.name in self.values:
            yield (
                f"it has the column {quoted(row[at[0]])}, so remove "
                f"{self.key}.values.{column.name}."
            )
        else:
            yield from self._unit_problems(column, row[at[0]], place)

    def _accepted(self, column: Column) -> list[str]:
        if column.name in self.mapped:
            return [squeezed(self.mapped[column.name])]
        names = [column.header or column.name, column.name]
        names += column.aliases
        if unit := STANDARD_UNITS.get(column.kind):
            stems = [name.removesuffix(f"_{unit}") for name in (column.name, *column.aliases)]
            names += [f"{stem}_{word}" for stem in stems for word in UNIT_WORDS[column.kind]]
            if (given := unit_in_config(self.source, column.kind)) != unit:
                names.insert(0, f"{stems[0]}_{given}")
        return [squeezed(name) for name in names]

    def _places(self, column: Column, row: Sequence[str]) -> list[int]:
        cells = [squeezed(cell) for cell in row]
        if column.name not in self.mapped:
            taken = {squeezed(header) for header in self.mapped.values()}
            cells = ["" if cell in taken else cell for cell in cells]
        for name in self.accepted[column.name]:
            if name in cells:
                return [at for at, cell in enumerate(cells) if cell == name]
        return []

    def _unit_problems(self, column: Column, header: str, place: str) -> Iterator[str]:
        stated, given = (
            unit_in_header(header, column.kind),
            unit_in_config(self.source, column.kind),
        )
        if stated is None or stated == given:
            return
        key, standard = f"{self.key}.{column.kind}_unit", STANDARD_UNITS[column.kind]
        clash = f"column {quoted(header)} is headed {stated}, and {key} is {given}."
        if stated == standard:
            warn(Kind.UNIT, f"In {self.key}, {clash} It is read as {given}.", self.own.name)
        elif MULTIPLE.search(fold(header)):
            yield f"{clash} Convert the column to {given}, and rename it."
        elif given == standard:
            self.units[column.name] = stated
        else:
            yield f"{clash} Set {key} to {stated}, or correct the header."

    def _absence(self, column: Column) -> str:
        wanted = self.mapped.get(column.name) or column.name
        near = self.nearest_unread(column, self.unread, 0.6)
        hint = f"Did you mean {quoted(near[0])}? " if near else ""
        remedy = f"{hint}Give your header for it in {self.key}.columns.{column.name}"
        if column.kind in ("text", "sex", "month") and column.name not in self.mapped:
            remedy += f", or one value for all rows in {self.key}.values.{column.name}"
        others = f" The unused headers are {listed([quoted(cell) for cell in self.unread], 20)}."
        return (
            f"column '{wanted}' is missing. {remedy}.{others if self.unread and not near else ''}"
        )

    def _shared_cells(self, found: dict[str, int], row: Sequence[str]) -> Iterator[str]:
        kinds = {column.name: column.kind for column in self.layout.columns}
        for at in sorted(set(found.values())):
            # One identifier may well serve as both fisher and boat.
            names = [name for name in found if found[name] == at and kinds.get(name) != "text"]
            if len(names) > 1:
                yield (
                    f"column {quoted(row[at])} would be read as {' and '.join(names)}. "
                    f"Correct {self.key}.columns."
                )

    def _unread_classes(self, found: dict[str, int], row: Sequence[str]) -> Iterator[str]:
        """In a wide table, a header such as <50 would otherwise lose its animals."""
        places = [at for name, at in found.items() if name.startswith(forms.WIDE)]
        for at, cell in enumerate(row if places else []):
            is_among = min(places) < at < max(places)
            if at not in found.values() and (is_among or forms.NEARLY_WIDE.fullmatch(fold(cell))):
                yield (
                    f"column {at + 1}, {quoted(cell)}, stands with the classes but is no size or "
                    "age. Head it as they are, such as 50, 50-55 or 7+, or remove it."
                )

    def _no_header(self, place: str, cells: list[str]) -> str:
        required = (column for column in self.layout.columns if not column.optional)
        wanted = ", ".join(self.mapped.get(c.name) or c.name for c in required)
        return (
            f"{place}: no header row names any column of {self.key}, which needs {wanted}. This "
            f"row has {listed([quoted(cell) for cell in cells]) or 'nothing'}. Check that it is "
            f"the right file, then add a header row or give your headers in {self.key}.columns."
        )


def squeezed(header: str) -> str:
    """A header's letters and digits, so that `Harvest (kg)` is `harvest_kg`."""
    return re.sub(r"[\W_]+", "", fold(header)) or fold(header)


def _by_column(given: dict[str, Any], layout: Layout, key: str) -> dict[str, Any]:
    names = {squeezed(c.header): c.name for c in layout.columns if c.header}
    names |= {squeezed(column.name): column.name for column in layout.columns}
    if unknown := [name for name in given if squeezed(name) not in names]:
        raise InputError(
            *(
                f"Config: data.{layout.name}.{key}.{name} is not a column of this table. "
                f"{suggestion(name, (column.name for column in layout.columns))}"
                for name in unknown
            )
        )
    return {names[squeezed(name)]: header for name, header in given.items()}
