"""The one reader of input tables."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.log import logger
from crabstock.tables.cells import Cells, Grid, refuse_if_too_long
from crabstock.tables.dates import has_day
from crabstock.tables.files import read_grid
from crabstock.tables.forms import is_supplied, standard_values
from crabstock.tables.header import HeaderFinder
from crabstock.tables.layout import Layout
from crabstock.tables.problems import counted, file_name, rows_problem
from crabstock.tables.unread import columns_read, warn_of_unread
from crabstock.tables.values import Converter


class FaultyValuesError(InputError):
    """Every row was read, but some values are faulty or some keys repeat."""

    table: pd.DataFrame
    """The first row of each key, with NA for faulty values. It serves only to find more faults."""


def read_table(
    source: Source, layout: Layout, say: Callable[[str], None] = logger.info
) -> pd.DataFrame:
    """A source's rows in the layout's standard columns, with the `file` and `line` of each.

    Weights are in kg, sizes in mm and dates at midnight. An absent optional column is all NA. Three
    more columns are there only if some row needs them: `has_day` is false for a date that was a
    year and month, `is_plus` true for an age such as 7+, and `is_measured` true for single crabs
    that were tallied. `say` is told which columns were read. Raises InputError with every problem
    found.
    """
    finder = HeaderFinder(source, layout)
    grids, problems = _read_files(finder)
    if not grids:
        raise InputError(*problems)
    every_row_read = not problems
    for grid in grids:
        say(columns_read(grid, finder))
        warn_of_unread(grid, finder)
    converter = Converter(grids, source, finder.layout)
    present = {*layout.names, *(name for grid in grids for name in grid.columns)}
    columns = {c.name: converter.convert(c) for c in finder.layout.columns if c.name in present}
    files = np.repeat(np.arange(len(grids), dtype=np.int32), [len(grid.lines) for grid in grids])
    table = standard_values(pd.DataFrame(columns, copy=False), layout)
    table["file"] = pd.Categorical.from_codes(files, [grid.file for grid in grids])
    table["line"] = np.concatenate([grid.lines for grid in grids])
    problems += [*converter.problems, *_uneven_columns(grids, layout)]
    key = [name for name in layout.key if all(is_supplied(name, grid.columns) for grid in grids)]
    is_dated = "date" in table and "date" not in layout.names and bool(layout.sums)
    is_single = "count" in layout.sums and "count" not in grids[0].columns
    if not is_single:
        problems += _duplicates(table, _with_day(table, key) if is_dated else key)
    extra = [name for name in table if name not in (*layout.names, "file", "line")]
    table = table.drop(columns=extra).assign(**_marks(grids, layout))
    if is_single:
        table = table.assign(count=1.0, is_measured=True)
    if (is_dated or is_single) and not problems:
        table = _summed(table, layout)
    if problems and every_row_read:
        error = FaultyValuesError(*problems)
        error.table = table.drop_duplicates(key) if key else table
        raise error
    if table.empty and not (problems or layout.empty_ok):
        problems.append(
            f"{', '.join(source.path)}: there are no rows under the header. Add them, or remove "
            f"data.{layout.name} from the config."
        )
    if problems:
        raise InputError(*problems)
    logger.info("Read %s of data.%s.", counted(len(table), "row"), layout.name)
    return table


def _marks(grids: list[Grid], layout: Layout) -> dict[str, np.ndarray]:
    def of_rows(name: str, test: Callable[[Cells], np.ndarray]) -> np.ndarray:
        return np.concatenate([test(g.columns[name])[g.columns[name].codes] for g in grids])

    marks = {}
    if "date" in layout.names and not (days := of_rows("date", has_day)).all():
        marks["has_day"] = days
    if "age" in layout.names and (plus := of_rows("age", lambda c: c.matches(r".*\+"))).any():
        marks["is_plus"] = plus
    return marks


def _with_day(table: pd.DataFrame, key: list[str]) -> list[str]:
    """Rows of one month may then have different dates. A file that gave none keeps its month."""
    table["day"] = table["date"].dt.day.fillna(0).astype(int)
    return [*key, "day"]


def _summed(table: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """A row for each key, with the file and line of the first that went into it."""
    same = [name for name in table if name not in (*layout.sums, "file", "line")]
    table = table.assign(is_blank=table[list(layout.sums)].isna().all(axis=1))  # No sum hides one.
    groups = table.groupby([*same, "is_blank"], dropna=False, sort=False)
    sums = groups[list(layout.sums)].sum(min_count=1).join(groups[["file", "line"]].first())
    return sums.reset_index()[list(table)].drop(columns="is_blank")


def _read_files(finder: HeaderFinder) -> tuple[list[Grid], list[str]]:
    grids: list[Grid] = []
    problems: list[str] = []
    seen = set()
    for file in finder.source.path:
        if Path(file).resolve() in seen:
            problems.append(f"Config: {finder.key}.path lists {file} twice. Remove one.")
            continue
        seen.add(Path(file).resolve())
        try:
            grid, ragged = read_grid(file, finder)
        except InputError as error:
            problems += error.problems
            continue
        grids.append(grid)
        problems += ragged
        refuse_if_too_long(finder.key, sum(len(grid.lines) for grid in grids))
    return grids, problems


def _uneven_columns(grids: list[Grid], layout: Layout) -> Iterator[str]:
    """An optional column that only some files have would be left with gaps."""
    for column in layout.columns:
        lacking = [grid.file for grid in grids if not is_supplied(column.name, grid.columns)]
        if not 0 < len(lacking) < len(grids):
            continue
        gap = (
            f"column '{column.name}' is missing, though other files of data.{layout.name} have it."
        )
        if column.missing_ok or column.alternative:
            files = ", ".join(map(file_name, lacking))
            warn(Kind.UNREAD_COLUMN, f"{files}: {gap} Its values count as missing.", layout.name)
        else:
            yield f"{', '.join(lacking)}: {gap} Give it in all of them, or in none."


def _duplicates(table: pd.DataFrame, key: list[str]) -> list[str]:
    if not key:
        return []
    complete = table.dropna(subset=key)
    rows = complete[complete.duplicated(key, keep=False)]
    first = rows.groupby(key)[["file", "line"]].transform("first")
    repeats = rows.assign(first_file=first["file"], first_line=first["line"])[rows.duplicated(key)]

    def describe(row: pd.Series) -> str:
        values = ", ".join(f"{name} {row[name]}" for name in key)
        other = "" if row["first_file"] == row["file"] else f"{row['first_file']}, "
        return f"this is a duplicate of {other}line {row['first_line']} ({values})"

    return rows_problem(repeats, None, describe, "Keep one row for each, or add them together.")
