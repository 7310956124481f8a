"""Finding the header row, and which of its cells is each column of a layout."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from crabstock.config.base import suggestion
from crabstock.config.data import Source
from crabstock.errors import InputError, listed
from crabstock.log import logger
from crabstock.tables.cells import FIRST_COLUMN
from crabstock.tables.layout import Column, Layout
from crabstock.tables.names import fold
from crabstock.tables.problems import quoted

SEARCHED_ROWS = 100
"""The header must be among this many rows at the top of a file."""
UNIT_WORDS = {
    "weight": {"kg": "kg", "t": "t", "tonnes": "t", "g": "g", "lb": "lb", "lbs": "lb"},
    "size": {"mm": "mm", "cm": "cm", "inches": "inches"},
}
STANDARD_UNITS = {"weight": "kg", "size": "mm"}
OTHER_UNITS = {"weight": ("t", "lb"), "size": ("cm",)}


class HeaderFinder:
    """Matches rows of a file to the columns that a layout and its source ask for."""

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source, self.layout = source, layout
        self.key = f"data.{layout.name}"
        self.mapped = _mapped_headers(source, layout)
        self.accepted = {column.name: self._accepted(column) for column in layout.columns}

    def score(self, row: Sequence[str]) -> int:
        """How many of the layout's columns a row names."""
        cells = {squeezed(cell) for cell in row}
        return sum(not cells.isdisjoint(names) for names in self.accepted.values())

    def is_complete(self, row: Sequence[str]) -> bool:
        """Whether a row names every column that is required."""
        found = {column.name for column in self.layout.columns if self._places(column, row)}
        return all(c.optional or {c.name, c.alternative} & found for c in self.layout.columns)

    def positions(self, row: Sequence[str], place: str) -> dict[str, int]:
        """Where each column is in a header row. `place` is the row's file and line."""
        row = [cell.strip() for cell in row]
        places = {column.name: self._places(column, row) for column in self.layout.columns}
        found = {name: at[0] for name, at in places.items() if at}
        spare = [cell for at, cell in enumerate(row) if cell and at not in found.values()]
        if not found:
            raise InputError(self._no_header(place, spare))
        problems = list(self._shared_cells(found, row))
        for column in self.layout.columns:
            at = places[column.name]
            if len(at) > 1:
                problems.append(
                    f"columns {listed([n + 1 for n in at])} have the same header, "
                    f"{quoted(row[at[0]])}. Rename all but the one to read."
                )
            elif at:
                problems += self._unit_problems(column, row[at[0]], place)
            elif column.alternative not in found or column.name in self.mapped:
                problems += self._absence(column, spare, place)
        if problems:
            raise InputError(*(f"{place}: {problem}" for problem in problems))
        return found | {FIRST_COLUMN: 0}

    def _accepted(self, column: Column) -> list[str]:
        if column.name in self.mapped:
            return [squeezed(self.mapped[column.name])]
        names = [column.header or column.name, column.name]
        if unit := STANDARD_UNITS.get(column.kind):
            # A header in the wrong unit is matched too, so that its message can name the remedy.
            stem = column.name.removesuffix(f"_{unit}")
            names += [f"{stem}_{other}" for other in OTHER_UNITS[column.kind]]
            if self._unit(column) != unit:
                names.insert(0, f"{stem}_{self._unit(column)}")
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

    def _unit(self, column: Column) -> str:
        return self.source.weight_unit if column.kind == "weight" else self.source.size_unit

    def _unit_problems(self, column: Column, header: str, place: str) -> Iterator[str]:
        last_word = ["", *re.findall(r"[^\W_]+", fold(header))][-1]
        stated = UNIT_WORDS.get(column.kind, {}).get(last_word)
        if stated is None or stated == self._unit(column):
            return
        key = f"{self.key}.{column.kind}_unit"
        clash = f"column {quoted(header)} is headed {stated}, and {key} is {self._unit(column)}."
        if stated == STANDARD_UNITS[column.kind]:
            logger.warning("%s: %s It is read as %s.", place, clash, self._unit(column))
        elif stated in OTHER_UNITS[column.kind]:
            yield f"{clash} Set {key} to {stated}, or correct the header."
        else:
            yield f"{clash} Convert the column to {self._unit(column)}, and rename it."

    def _absence(self, column: Column, spare: list[str], place: str) -> Iterator[str]:
        wanted = self.mapped.get(column.name) or column.header or column.name
        needed = not column.optional or column.name in self.mapped
        cells = {squeezed(cell): cell for cell in spare}
        near = [
            cells[match]
            for name in self.accepted[column.name]
            for match in get_close_matches(name, cells, n=1, cutoff=0.6 if needed else 0.8)
        ]
        hint = f"Did you mean {quoted(near[0])}? " if near else ""
        remedy = f"{hint}Give your header for it in {self.key}.columns.{column.name}."
        if needed:
            others = f" The unused headers are {listed([quoted(cell) for cell in spare], 20)}."
            yield f"column '{wanted}' is missing. {remedy}{others if spare and not near else ''}"
        elif near:
            logger.warning("%s: optional column '%s' is absent. %s", place, wanted, remedy)

    def _shared_cells(self, found: dict[str, int], row: Sequence[str]) -> Iterator[str]:
        kinds = {column.name: column.kind for column in self.layout.columns}
        for at in sorted(set(found.values())):
            # One identifier may well serve as both fisher and boat.
            names = [name for name in found if found[name] == at and kinds[name] != "text"]
            if len(names) > 1:
                yield (
                    f"column {quoted(row[at])} would be read as {' and '.join(names)}. "
                    f"Correct {self.key}.columns."
                )

    def _no_header(self, place: str, cells: list[str]) -> str:
        required = (column for column in self.layout.columns if not column.optional)
        wanted = ", ".join(self.mapped.get(c.name) or c.header or c.name for c in required)
        return (
            f"{place}: no header row names any column of {self.key}, which needs {wanted}. This "
            f"row has {listed([quoted(cell) for cell in cells]) or 'nothing'}. Check that it is "
            f"the right file, then add a header row or give your headers in {self.key}.columns."
        )


def squeezed(header: str) -> str:
    """A header's letters and digits, so that `Harvest (kg)` is `harvest_kg`."""
    return re.sub(r"[\W_]+", "", fold(header)) or fold(header)


def _mapped_headers(source: Source, layout: Layout) -> dict[str, str]:
    names = {squeezed(c.header): c.name for c in layout.columns if c.header}
    names |= {squeezed(column.name): column.name for column in layout.columns}
    if unknown := [name for name in source.columns if squeezed(name) not in names]:
        raise InputError(
            *(
                f"Config: data.{layout.name}.columns.{name} is not a column of this table. "
                f"{suggestion(name, (column.name for column in layout.columns))}"
                for name in unknown
            )
        )
    return {names[squeezed(name)]: header for name, header in source.columns.items()}
