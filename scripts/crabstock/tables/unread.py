"""Which of a file's columns were read, and whether one that was not should have been."""

import re

from crabstock.errors import listed
from crabstock.findings import Kind, warn
from crabstock.tables.cells import Grid
from crabstock.tables.forms import has_distinct_rows, is_supplied
from crabstock.tables.header import HeaderFinder, squeezed
from crabstock.tables.layout import Column
from crabstock.tables.problems import counted, file_name, quoted

ALIKE = 0.8


def columns_read(grid: Grid, finder: HeaderFinder) -> str:
    def described(name: str) -> str:
        if name in finder.values:
            return f"{name} (always {quoted(finder.values[name])})"
        header, unit = grid.headers[name], grid.units.get(name)
        is_same = squeezed(header) == squeezed(name)
        return name if is_same else f"{name} from {quoted(header)}{f' in {unit}' if unit else ''}"

    read = [described(name) for name in finder.layout.names if name in grid.columns]
    unread = listed([quoted(header) for header in grid.unread], 30) or "none"
    rows = counted(len(set(grid.lines.tolist())), "row")
    place = grid.file + f", sheet {quoted(grid.sheet)}" * bool(grid.sheet)
    lines = [f"{finder.key}, {place}, {rows}", f"Read: {', '.join(read)}", f"Unread: {unread}"]
    return "\n  ".join([*lines, *(f"Left out: {words}" for words in grid.skipped)])


def warn_of_unread(grid: Grid, finder: HeaderFinder) -> None:
    for column in finder.own.columns:
        if not is_supplied(column.name, grid.columns) and (found := _likely(column, grid, finder)):
            result = f", so {column.if_absent}" if column.if_absent else ""
            warn(
                Kind.UNREAD_COLUMN,
                f"{file_name(grid.file)}: optional column '{column.name}' is "
                f"absent{result}, and {listed([quoted(header) for header in found], 3)} went "
                f"unread. Give your header for it in {finder.key}.columns.{column.name}.",
                f"{finder.own.name}_{column.name}",
            )


def _likely(column: Column, grid: Grid, finder: HeaderFinder) -> list[str]:
    hinted = [h for h in grid.unread if column.hint and re.search(column.hint, squeezed(h))]
    if column.shows_in_rows:
        return hinted or (grid.unread if grid.unread and has_distinct_rows(grid) else [])
    return hinted or finder.nearest_unread(column, grid.unread, ALIKE)[:1]
