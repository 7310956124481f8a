"""The one reader of input tables."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.log import logger
from crabstock.tables.cells import Grid, refuse_if_too_long
from crabstock.tables.files import read_grid
from crabstock.tables.header import HeaderFinder
from crabstock.tables.layout import Layout
from crabstock.tables.problems import counted, rows_problem
from crabstock.tables.values import Converter


class FaultyValuesError(InputError):
    """Every row was read, but some values are faulty or some keys repeat."""

    table: pd.DataFrame
    """The first row of each key, with NA for faulty values. It serves only to find more faults."""


def read_table(source: Source, layout: Layout) -> pd.DataFrame:
    """A source's rows in the layout's standard columns, with the `file` and `line` of each.

    Weights are in kg, sizes in mm and dates at midnight. An absent optional column is all NA.
    Raises InputError with every problem found.
    """
    grids, problems = _read_files(source, layout)
    if not grids:
        raise InputError(*problems)
    every_row_read = not problems
    converter = Converter(grids, source, layout)
    columns = {column.name: converter.convert(column) for column in layout.columns}
    files = np.repeat(np.arange(len(grids), dtype=np.int32), [len(grid.lines) for grid in grids])
    table = pd.DataFrame(columns, copy=False)
    table["file"] = pd.Categorical.from_codes(files, [grid.file for grid in grids])
    table["line"] = np.concatenate([grid.lines for grid in grids])
    problems += [*converter.problems, *_uneven_columns(grids, layout)]
    key = [name for name in layout.key if all(name in grid.columns for grid in grids)]
    problems += _duplicates(table, key)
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


def _read_files(source: Source, layout: Layout) -> tuple[list[Grid], list[str]]:
    finder = HeaderFinder(source, layout)
    grids: list[Grid] = []
    problems: list[str] = []
    seen = set()
    for file in source.path:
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
        lacking = [grid.file for grid in grids if column.name not in grid.columns]
        if not 0 < len(lacking) < len(grids):
            continue
        gap = (
            f"{', '.join(lacking)}: column '{column.header or column.name}' is missing, though "
            f"other files of data.{layout.name} have it."
        )
        if column.missing_ok or column.alternative:
            logger.warning("%s Its values count as missing.", gap)
        else:
            yield f"{gap} Give it in all of them, or in none."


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
