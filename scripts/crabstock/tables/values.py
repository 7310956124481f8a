"""From a column's cells to its values, with a message for each kind of fault."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from crabstock.config.data import Source
from crabstock.tables.cells import Cells, Grid
from crabstock.tables.conventions import Readings, settle
from crabstock.tables.dates import (
    FIRST_YEAR,
    LAST_YEAR,
    age_in_years,
    date_readings,
    end_year,
    looks_like_fishing_years,
    month_number,
)
from crabstock.tables.layout import Column, Layout
from crabstock.tables.names import fold
from crabstock.tables.numbers import number_readings
from crabstock.tables.problems import lines_problem, quoted
from crabstock.tables.units import STANDARD_UNITS, in_standard_unit, unit_in_config

NUMBER_KINDS = ("number", "integer", "weight", "size", "year")
WHOLE_KINDS = ("integer", "year", "fishing_year", "month", "age")
LARGEST_NUMBER = 1e15
SPREADSHEET_ERROR = r"#(?:ref!|value!|div/0!|name\?|num!|null!|spill!|#+)"
SEXES = (
    dict.fromkeys(("f", "female", "females"), "female")
    | dict.fromkeys(("m", "male", "males"), "male")
    | dict.fromkeys(("u", "unknown", "unsexed", "undetermined"), "unknown")
)
ANSWERS = dict.fromkeys(("1", "1.0", "1,0", "y", "yes", "true", "mature"), 1.0)
ANSWERS |= dict.fromkeys(("0", "0.0", "0,0", "n", "no", "false", "immature"), 0.0)
ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
PARSERS: dict[str, tuple[Callable[[str], float], str]] = {
    "month": (month_number, "Write a month as 1 to 12, or by name."),
    "fishing_year": (end_year, "Write a fishing year as 2018-19, or as the year it ends."),
    "age": (age_in_years, "Write an age in whole years, as 7 or 7+."),
    "yes_or_no": (lambda text: ANSWERS.get(fold(text), np.nan), "Write 1 or 0, or yes or no."),
}


@dataclass(frozen=True)
class Fault:
    """Something wrong with some of a column's texts."""

    texts: np.ndarray
    complaint: str
    remedy: str


class Converter:
    """Converts the columns of the files that make up one table, and collects their problems."""

    def __init__(self, grids: list[Grid], source: Source, layout: Layout) -> None:
        self.grids, self.source, self.key = grids, source, f"data.{layout.name}"
        self.problems: list[str] = []
        self.readings = {
            (grid.file, column.name): (grid, column, self._readings(grid, column))
            for grid in grids
            for column in layout.columns
            if column.name in grid.columns and column.kind in ("date", *NUMBER_KINDS)
        }

    def convert(self, column: Column) -> pd.Series:
        """A column over all the files. A faulty or absent value is NA."""
        if column.kind in ("text", "sex"):
            return self._text_column(column)
        values = np.concatenate(
            [
                self._numbers(grid, column)[grid.columns[column.name].codes]
                if column.name in grid.columns
                else np.full(len(grid.lines), np.nan)
                for grid in self.grids
            ]
        )
        if column.kind == "date":
            return pd.Series((values.astype("m8[D]") + np.datetime64(0, "D")).astype("M8[us]"))
        if column.kind in WHOLE_KINDS and not np.isnan(values).any():
            return pd.Series(values.astype(np.int64), copy=False)
        return pd.Series(values, copy=False)

    def _text_column(self, column: Column) -> pd.Series:
        present = [grid for grid in self.grids if column.name in grid.columns]
        spelling = SEXES
        if column.kind == "text":
            spelling = _usual_spellings([grid.columns[column.name] for grid in present])
        parts = [
            self._texts(grid, column, spelling).take(grid.columns[column.name].codes)
            if column.name in grid.columns
            else pa.nulls(len(grid.lines), pa.large_string())
            for grid in self.grids
        ]
        return pd.Series(pa.chunked_array(parts), dtype="str")

    def _texts(self, grid: Grid, column: Column, spelling: dict[str, str]) -> pa.Array:
        cells = grid.columns[column.name]
        texts = np.array([spelling.get(fold(t)) for t in cells.texts.to_pylist()], object)
        if column.kind == "sex":
            remedy = (
                f"Write female, male or unknown, or say what each code means in {self.key}.codes, "
                "as in {sex: {1: male, 2: female}}."
            )
            fault = Fault(pd.isna(texts), "is not a sex", remedy)
        else:
            errors = cells.matches(SPREADSHEET_ERROR)
            fault = Fault(errors, "is a spreadsheet error", "Mend the cell.")
        texts[self._report(grid, column, [fault])] = None
        if column.kind == "sex" and column.missing_ok:
            texts[cells.missing] = "unknown"
        return pa.array(texts, pa.large_string())

    def _numbers(self, grid: Grid, column: Column) -> np.ndarray:
        if column.kind in PARSERS:
            parse, remedy = PARSERS[column.kind]
            texts = grid.columns[column.name].texts.to_pylist()
            values = np.array([parse(text) for text in texts], float)
            noun = "an age" if column.kind == "age" else f"a {column.kind.replace('_', ' ')}"
            faults = [Fault(np.isnan(values), f"is not {noun}", remedy)]
        else:
            values, faults = self._settled(grid, column)
        unusable = self._report(grid, column, [*faults, *_range_faults(values, column)])
        values = np.where(unusable, np.nan, values)
        if column.kind not in STANDARD_UNITS:
            return values
        unit = grid.units.get(column.name) or unit_in_config(self.source, column.kind)
        return in_standard_unit(values, unit)

    def _readings(self, grid: Grid, column: Column) -> Readings:
        cells = grid.columns[column.name]
        if column.kind == "date":
            return Readings(cells, date_readings(cells, self.source.date_order))
        return Readings(cells, number_readings(cells, grid.delimiter, bool(self.source.decimal)))

    def _settled(self, grid: Grid, column: Column) -> tuple[np.ndarray, list[Fault]]:
        is_date = column.kind == "date"
        readings = self.readings[grid.file, column.name][2]
        neighbours = (
            other
            for other_grid, other_column, other in self.readings.values()
            if (other_column.kind == "date") == is_date and other_grid.delimiter == grid.delimiter
        )
        declared = self.source.date_order if is_date else self.source.decimal
        conventions = settle(readings, declared, neighbours)
        values = readings.values[conventions[0]]
        unread = np.asarray(np.isnan(list(readings.values.values())).all(axis=0))
        if is_date:
            remedy = f"Write dates as 2003-12-13, or set {self.key}.date_order to dmy, mdy or ymd."
            doubt = "could be " + " or ".join(ORDER_NAMES[order] for order in conventions)
            misfit = f"is impossible in a column that has the {ORDER_NAMES[conventions[0]]}"
            no_meaning = Fault(unread, "is not a possible date", "Correct it, as in 2003-12-13.")
            if looks_like_fishing_years(readings.cells):
                no_meaning = Fault(
                    unread | True, "looks like a fishing year", "Give its month too."
                )
        else:
            remedy = f'Use one decimal mark throughout, and set {self.key}.decimal to "." or ",".'
            doubt = "is ambiguous, as the file does not show which mark is the decimal one"
            misfit = f"is not a number in a column whose decimal mark is '{conventions[0]}'"
            no_meaning = Fault(unread, "is not a number", "Write the number alone, in digits.")
        doubtful = Fault(readings.doubtful(conventions), doubt, remedy)
        return values, [no_meaning, doubtful, Fault(np.isnan(values), misfit, remedy)]

    def _report(self, grid: Grid, column: Column, faults: list[Fault]) -> np.ndarray:
        """Note each text's first fault, and return which texts are missing or faulty."""
        unusable = grid.columns[column.name].missing
        if not (column.missing_ok or column.alternative in grid.columns):
            missing = Fault(unusable, "is a missing value", "Fill it in, or remove the row.")
            self._note(grid, column, missing, unusable)
        for fault in faults:
            self._note(grid, column, fault, fault.texts & ~unusable)
            unusable = unusable | fault.texts
        return unusable

    def _note(self, grid: Grid, column: Column, fault: Fault, texts: np.ndarray) -> None:
        if not texts.any():
            return
        cells = grid.columns[column.name]
        rows = np.flatnonzero(texts[cells.codes])

        def describe(n: int) -> str:
            text = cells.text(rows[n])
            return f"{quoted(text)} {fault.complaint}" if text else "the value is missing"

        header, lines = grid.headers[column.name], grid.lines[rows]
        self.problems += lines_problem(grid.file, header, lines, describe, fault.remedy)


def _usual_spellings(columns: list[Cells]) -> dict[str, str]:
    """The commonest spelling of each name. Ties go by the alphabet, so row order has no say."""
    counts: Counter[str] = Counter()
    for cells in columns:
        rows = np.bincount(cells.codes, minlength=len(cells.texts))
        for text, count in zip(cells.texts.to_pylist(), rows.tolist(), strict=True):
            counts[" ".join(text.split())] += count
    usual = {fold(text): text for text in sorted(counts, key=lambda text: (counts[text], text))}
    # A program that holds boat 12 as a number may write it as 12.0 in some files and not others.
    return {name: usual.get(re.sub(r"(?<=\d)\.0$", "", name), text) for name, text in usual.items()}


def _range_faults(values: np.ndarray, column: Column) -> Iterator[Fault]:
    minimum = 0 if column.kind in ("weight", "size") else column.minimum
    remedy = "Correct it, or remove the row."
    if minimum == 0 or column.positive:
        yield Fault(values < 0, "is negative", remedy)
    if column.positive:
        yield Fault(values == 0, "is not above zero", remedy)
    if minimum is not None:
        yield Fault(values < minimum, f"is under {minimum:g}", remedy)
    if column.maximum is not None:
        yield Fault(values > column.maximum, f"is over {column.maximum:g}", remedy)
    if column.kind in WHOLE_KINDS:
        yield Fault(values % 1 > 0, "is not a whole number", remedy)
    if column.kind in ("year", "fishing_year"):
        outside = (values < FIRST_YEAR) | (values > LAST_YEAR)
        yield Fault(outside, f"is not from {FIRST_YEAR} to {LAST_YEAR}", "Write the year in full.")
    if column.kind != "number" or column.minimum is not None:
        yield Fault(np.abs(values) > LARGEST_NUMBER, "is impossibly large", remedy)
