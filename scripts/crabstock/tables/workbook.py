"""An Excel workbook, and what its cells do not say: which are merged, hidden or never computed."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries

MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\s[^>]*?hidden=[\"'](?:1|true)")
RECALCULATE = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")


@dataclass(frozen=True)
class Appearance:
    """Of one sheet."""

    merged: list[tuple[int, int, int]]
    """The column, from 0, and the first and last row of each cell that spans several rows."""
    hidden_rows: int
    is_uncomputed: bool
    """Whether the workbook leaves its formulas for Excel to compute when it is opened."""


@contextmanager
def opened(file: str, results: bool) -> Iterator[Any]:
    """openpyxl's reader, whose `wb` holds formulas or else their saved `results`."""
    # Given a stream, openpyxl does not insist on the file's extension.
    with Path(file).open("rb") as stream, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        reader = ExcelReader(stream, read_only=True, data_only=results)
        reader.read()
        for sheet in reader.wb.worksheets:
            sheet.reset_dimensions()  # Some programs record too few rows.
        yield reader


def appearance(reader: Any, title: str) -> Appearance:
    """openpyxl gives these only with every cell in memory, so they are found in the XML."""
    parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    text = reader.archive.read(parts[title])
    ranges = (range_boundaries(span.decode()) for span in MERGED.findall(text))
    return Appearance(
        [(left - 1, top, bottom) for left, top, _, bottom in ranges if bottom > top],
        len(HIDDEN_ROW.findall(text)),
        bool(RECALCULATE.search(reader.archive.read(reader.parser.workbook_part_name))),
    )
