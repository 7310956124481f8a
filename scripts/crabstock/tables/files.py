"""From a file of any accepted format to the cells of its data rows."""

import re
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from crabstock.errors import InputError, listed
from crabstock.tables.cells import FIRST_COLUMN, Cells, Grid
from crabstock.tables.delimited import read_delimited
from crabstock.tables.forms import standard_cells
from crabstock.tables.header import HeaderFinder, squeezed
from crabstock.tables.layout import Layout
from crabstock.tables.names import fold
from crabstock.tables.problems import counted, lines_problem

TOTAL_LABEL = r"(?:grand |overall )?(?:totals?|sum)(?:[ :(].*)?"
UNREAD_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook",
    b"%PDF": "a PDF",
    b"\xfd7zXZ": "compressed with xz",
    b"BZh9": "compressed with bzip2",
}
REMEDY = "Save the table as CSV, gzipped CSV, .xlsx or Parquet."


def read_grid(file: str, finder: HeaderFinder) -> tuple[Grid, list[str]]:
    """A file's data rows, and the problems of any that do not line up with its header."""
    try:
        grid = _read_any(file, finder)
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, pa.ArrowException) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot read {file}: {reason}. Check {finder.key}.path, or export the table again."
        ) from None
    grid = _without(grid, _empty_rows(grid), "empty row")
    grid = _without(grid, _repeated_headers(grid), "repeated header row")
    grid = _without(grid, _totals_row(grid, finder.layout), "totals row")
    grid = _decoded(grid, finder.codes)
    if finder.own.observed and (cells := grid.columns.get(finder.own.observed)):
        is_blank = cells.missing[cells.codes] & ~np.isin(grid.lines, list(grid.broken))
        grid = _without(grid, is_blank, "row", f" with no {grid.headers[finder.own.observed]}")
    broken = np.isin(grid.lines, list(grid.broken))
    lines = grid.lines[broken]
    problems = lines_problem(
        file,
        None,
        lines,
        lambda n: grid.broken[lines[n]],
        f"Give every row one cell for each header, put quotes round any cell that holds "
        f"{grid.delimiter!r}, and remove notes.",
    )
    grid = replace(grid.rows(~broken), unread=finder.unread, units=finder.units)
    return standard_cells(grid, finder.own, finder.values), problems


def _read_any(file: str, finder: HeaderFinder) -> Grid:
    """The format is told from the first bytes, since file names can mislead."""
    with Path(file).open("rb") as stream:
        start = stream.read(8)
    for mark, description in UNREAD_FORMATS.items():
        if start.startswith(mark):
            raise InputError(f"{file} is {description}. {REMEDY}")
    # These two readers are imported when needed, to spare every other job the time.
    if start.startswith(b"PAR1"):
        from crabstock.tables.parquet import read_parquet

        return read_parquet(file, finder)
    if start.startswith(b"PK\x03\x04"):
        from crabstock.tables.excel import read_excel

        try:
            return read_excel(file, finder)
        except (KeyError, SyntaxError, ValueError, zipfile.BadZipFile):
            raise InputError(f"{file} is a zip file but no readable workbook. {REMEDY}") from None
    return read_delimited(file, finder)


def _without(grid: Grid, skipped: np.ndarray, noun: str, why: str = "") -> Grid:
    if not skipped.any():
        return grid
    lines = grid.lines[skipped]
    words = f"{counted(len(lines), noun)}{why} (line {listed(lines)})"
    return replace(grid.rows(~skipped), skipped=(*grid.skipped, words))


def _decoded(grid: Grid, codes: Mapping[str, Mapping[str, str]]) -> Grid:
    """Each code replaced by what it means. 1 and 1.0 are one code."""

    def plain(text: str) -> str:
        return re.sub(r"(?<=\d)[.,]0+$", "", fold(text))

    for name in codes.keys() & grid.columns.keys():
        cells, meanings = grid.columns[name], {plain(k): v for k, v in codes[name].items()}
        before = cells.texts.to_pylist()
        after = [meanings.get(plain(text), text) for text in before]
        stored = cells.stored_as_number & (np.array(before, object) == np.array(after, object))
        decoded = Cells(pa.array(after, pa.string()), cells.codes, stored)
        grid = grid.with_column(name, grid.headers[name], decoded)
    return grid


def _empty_rows(grid: Grid) -> np.ndarray:
    empty = ~np.isin(grid.lines, list(grid.broken))
    for name, cells in grid.columns.items():
        if name != FIRST_COLUMN:
            empty &= cells.matches("")[cells.codes]
    return empty


def _repeated_headers(grid: Grid) -> np.ndarray:
    """Files that were joined end to end keep each part's header."""
    columns = {name: cells for name, cells in grid.columns.items() if name != FIRST_COLUMN}
    repeated = np.ones(len(grid.lines), bool)
    for name, cells in sorted(columns.items(), key=lambda item: len(item[1].texts)):
        header = squeezed(grid.headers[name])
        same = np.array([squeezed(text) == header for text in cells.texts.to_pylist()], bool)
        repeated &= same[cells.codes]
        if not repeated.any():
            break
    return repeated


def _totals_row(grid: Grid, layout: Layout) -> np.ndarray:
    """The last row, if it is labelled as a total and is not the row of, say, a sample so named."""
    totals = np.zeros(len(grid.lines), bool)
    if len(totals) < 2:
        return totals
    columns = {column.name: column for column in layout.columns if column.name in grid.columns}
    labelled = [
        name
        for name, cells in grid.columns.items()
        if cells.matches(TOTAL_LABEL)[cells.codes[-1]]
        and np.count_nonzero(cells.codes == cells.codes[-1]) == 1
    ]
    gaps = [
        column
        for name, column in columns.items()
        if grid.columns[name].missing[grid.columns[name].codes[-1]]
    ]
    misplaced = any(name in columns and columns[name].kind != "text" for name in labelled)
    incomplete = any(not column.missing_ok or column.kind == "sex" for column in gaps)
    incomplete |= grid.lines[-1] in grid.broken
    totals[-1] = misplaced or (bool(labelled) and incomplete)
    return totals
