"""Cells from an Excel workbook."""

import datetime
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
from openpyxl.utils.datetime import MAC_EPOCH

from crabstock.config.base import suggestion
from crabstock.errors import InputError, listed
from crabstock.findings import Kind, warn
from crabstock.tables.cells import Cells, Grid, tidied
from crabstock.tables.header import SEARCHED_ROWS, HeaderFinder
from crabstock.tables.names import fold
from crabstock.tables.problems import counted, file_name, quoted
from crabstock.tables.workbook import Appearance, appearance, opened

MAC_EPOCH_DAYS = 1462
LARGEST_DAY = 100_000
Value = tuple[str, bool]
"""A cell's text, and whether it is stored as a number."""


def read_excel(file: str, finder: HeaderFinder) -> Grid:
    """The cells of the sheet that holds the table. Line numbers are the sheet's row numbers."""
    with opened(file, results=False) as reader:
        title = _choose_sheet(file, reader.wb, finder)
        line, header = _best_row(reader.wb[title], finder)
        positions = finder.positions(header, f"{file}, sheet {quoted(title)}, line {line}")
        dates = {c.name for c in finder.layout.columns if c.kind == "date"}
        columns, formulas = _read_columns(reader.wb[title], line, positions, dates)
        seen = appearance(reader, title)
        is_hidden = reader.wb[title].sheet_state != "visible" and not finder.source.sheet
    if formulas:
        with opened(file, results=True) as reader:
            columns, _ = _read_columns(reader.wb[title], line, positions, dates)
    labels = {column.name for column in finder.layout.columns if not column.is_amount}
    for name, values in columns.items():
        merged = [
            range(top - line - 1, min(bottom - line, len(values)))
            for at, top, bottom in seen.merged
            if name and at == positions[name] and line < top <= line + len(values)
        ]
        sums = [row for row in formulas.get(name, []) if not _is_total(columns, row)]
        faults = [*_uncomputed(values, sums, seen)]
        faults += [] if name in labels else _merged_amounts(values, merged)
        for row, fault in faults[:1]:
            column = quoted(header[positions[name]])
            raise InputError(f"{file}, line {line + 1 + row}, column {column}: {fault}")
        for rows in merged:
            values[rows.start : rows.stop] = [values[rows.start]] * len(rows)
    if is_hidden or seen.hidden_rows:
        what = "is hidden" if is_hidden else f"has {counted(seen.hidden_rows, 'hidden row')}"
        warn(
            Kind.SETTING,
            f"{file_name(file)}: the sheet {quoted(title)} {what}, and is read in full all the "
            "same. Unhide it in Excel, and see that it holds only what is to be assessed.",
            f"hidden_{finder.own.name}",
        )
    count = len(next(iter(columns.values())))
    return Grid(
        file,
        {name: header[at].strip() for name, at in positions.items()},
        {name: _cells(values) for name, values in columns.items()},
        np.arange(line + 1, line + 1 + count),
        sheet=title,
    )


def _is_total(columns: dict[str, list[Value | None]], row: int) -> bool:
    """A last row that is so labelled is skipped, and its sums do not matter."""
    texts = (cell[0] for values in columns.values() if (cell := values[row]))
    is_last = not any(cell for values in columns.values() for cell in values[row + 1 : row + 2])
    return is_last and any(fold(text) in ("total", "totals") for text in texts)


def _uncomputed(
    values: list[Value | None], formulas: list[int], seen: Appearance
) -> Iterator[tuple[int, str]]:
    """A program that cannot compute a formula saves no result for it, or else zero."""
    is_zero = seen.is_uncomputed and all(values[row] == ("0", True) for row in formulas)
    for row in formulas:
        if values[row] is None or is_zero:
            yield row, "the formula has no saved result. Open the workbook in Excel and save it."


def _merged_amounts(values: list[Value | None], merged: list[range]) -> list[tuple[int, str]]:
    """A merged label serves all its rows, but an amount could be each row's or their sum."""
    fault = "the cell is merged with those below. Unmerge it, and give each row its own amount."
    return [(rows.start, fault) for rows in merged if values[rows.start] and len(rows) > 1]


def _choose_sheet(file: str, book: Any, finder: HeaderFinder) -> str:
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if (named := finder.source.sheet) is not None:
        for title in titles:
            if fold(title) == fold(named):
                return title
        raise InputError(
            f"{file} has no sheet {quoted(named)}, which {finder.key}.sheet names. "
            f"{suggestion(named, titles)}"
        )
    headers = {title: _best_row(book[title], finder)[1] for title in titles}
    # A hidden sheet is often last year's, so it is read only if no other is anything like.
    visible = [title for title in titles if book[title].sheet_state == "visible"]
    titles = visible if any(finder.score(headers[title]) > 1 for title in visible) else titles
    fitting = [quoted(title) for title in titles if finder.is_complete(headers[title])]
    if len(fitting) > 1:
        raise InputError(
            f"{file}: sheets {listed(fitting)} all have the table's columns. Name one in "
            f"{finder.key}.sheet, or save each as a file and list them in {finder.key}.path."
        )
    return max(titles, key=lambda t: (finder.is_complete(headers[t]), finder.score(headers[t])))


def _best_row(sheet: Any, finder: HeaderFinder) -> tuple[int, list[str]]:
    top = islice(sheet.iter_rows(values_only=True), SEARCHED_ROWS)
    rows = [["" if value is None else str(value) for value in row] for row in top] or [[]]
    return max(enumerate(rows, 1), key=lambda pair: (finder.score(pair[1]), any(pair[1])))


def _read_columns(
    sheet: Any, header_line: int, positions: dict[str, int], dates: set[str]
) -> tuple[dict[str, list[Value | None]], dict[str, list[int]]]:
    """The wanted columns, and the rows in which each has a formula."""
    columns: dict[str, list[Value | None]] = {name: [] for name in positions}
    formulas: dict[str, list[int]] = {}
    day_shift = MAC_EPOCH_DAYS if sheet.parent.epoch == MAC_EPOCH else 0
    rows = sheet.iter_rows(min_row=header_line + 1, max_col=max(positions.values()) + 1)
    for number, row in enumerate(rows):
        for name, at in positions.items():
            if name and row[at].data_type == "f":
                formulas.setdefault(name, []).append(number)
            columns[name].append(_value(row[at], day_shift if name in dates else 0))
    return columns, formulas


def _value(cell: Any, day_shift: int) -> Value | None:
    value = cell.value
    if value is None:
        # A formula whose result is empty text has a result all the same.
        return ("", False) if cell.data_type == "str" else None
    if isinstance(value, datetime.datetime):
        return value.date().isoformat(), False
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value), False
    if value >= LARGEST_DAY:  # A date such as 20150302.
        day_shift = 0
    if value != int(value):
        return repr(value + day_shift), True
    # A format of 00000 is how a workbook shows an identifier's leading zeros.
    digits = len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 0
    return str(int(value) + day_shift).zfill(digits), True


def _cells(values: list[Value | None]) -> Cells:
    distinct: dict[Value, int] = {}
    codes = [distinct.setdefault(value or ("", False), len(distinct)) for value in values]
    return Cells(
        tidied(pa.array([text for text, _ in distinct], pa.string())),
        np.array(codes, np.int32),
        np.array([stored for _, stored in distinct], bool),
    )
