"""Splitting CSV and TSV into cells, with the true line number of every row.

The file is read in blocks. Arrow splits a block in which every line is one regular row. Any other
block goes through Python's csv module, which is slower but can say which line is at fault.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import TextIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from crabstock.errors import InputError
from crabstock.tables.cells import Cells, Grid, refuse_if_too_long
from crabstock.tables.encoding import open_text
from crabstock.tables.header import SEARCHED_ROWS, HeaderFinder
from crabstock.tables.problems import counted

DELIMITERS = ",;\t|"
BLOCK_CHARACTERS = 1 << 22
CODED_TEXT = pa.dictionary(pa.int32(), pa.string())


def read_delimited(file: str, finder: HeaderFinder) -> Grid:
    """The cells of a text file."""
    with open_text(file, finder.source.encoding, finder.key) as stream:
        top = list(islice(stream, 2 * SEARCHED_ROWS))
        delimiter, start, end, header = _find_header(file, top, finder)
        positions = finder.positions(header, f"{file}, line {start + 1}")
        width = _row_width(header, top[end:], delimiter)
        wanted = sorted(set(positions.values()))
        splitter = _Splitter(file, delimiter, len(header), width, wanted, next_line=end + 1)
        block = "".join(top[end:])
        while block := block + stream.read(BLOCK_CHARACTERS) + stream.readline():
            splitter.add(block, stream)
            refuse_if_too_long(file, sum(map(len, splitter.lines)))
            block = ""
    cells = {at: Cells.of(pa.chunked_array(splitter.parts[at], CODED_TEXT)) for at in wanted}
    return Grid(
        file,
        {name: header[at].strip() for name, at in positions.items()},
        {name: cells[at] for name, at in positions.items()},
        np.concatenate([np.zeros(0, np.int64), *splitter.lines]),
        delimiter,
        splitter.broken,
    )


def _find_header(
    file: str, top: list[str], finder: HeaderFinder
) -> tuple[str, int, int, list[str]]:
    """The delimiter, first line, last line and cells of the row most like the header."""
    candidates = []
    for start, line in enumerate(top[:SEARCHED_ROWS]):
        for delimiter in DELIMITERS if line.strip() else "":
            reader = csv.reader(top[start:], delimiter=delimiter, skipinitialspace=True)
            try:
                row = next(reader)
            except csv.Error:
                continue
            score = finder.score(row)
            # Of rows that name nothing, the first is the one to show in the message.
            rank = (score, -reader.line_num if score else 0, -start, len(row))
            candidates.append((rank, (delimiter, start, start + reader.line_num, row)))
    if not candidates:
        raise InputError(f"{file} is empty. {finder.key} needs a header row and data.")
    return max(candidates, key=lambda candidate: candidate[0])[1]


def _row_width(header: list[str], lines: list[str], delimiter: str) -> int:
    """The number of cells in a row. Some programs end the header, or each row, with a delimiter."""
    named = max(at for at, cell in enumerate(header) if cell.strip()) + 1
    widths: Counter[int] = Counter()
    for line in lines:
        if line.strip() and len(line) < csv.field_size_limit():
            widths[len(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))] += 1
    if len(header) in widths:
        return len(header)
    return next((width for width, _ in widths.most_common() if width >= named), len(header))


@dataclass
class _Splitter:
    """Collects the wanted columns, block by block."""

    file: str
    delimiter: str
    header_width: int
    width: int
    wanted: list[int]
    next_line: int
    parts: dict[int, list[pa.Array]] = field(init=False)
    lines: list[np.ndarray] = field(default_factory=list)
    broken: dict[int, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.parts = {at: [] for at in self.wanted}

    def add(self, block: str, rest: TextIO) -> None:
        """Take in whole lines. A quoted cell that is open at their end goes on into `rest`."""
        block = block if block.endswith("\n") else block + "\n"
        count = block.count("\n")
        table = self._regular_rows(block)
        if table is None or len(table) != count:
            self._add_irregular(chain(io.StringIO(block), rest), count)
            return
        for at in self.wanted:
            self.parts[at] += table[str(at)].chunks
        self.lines.append(np.arange(self.next_line, self.next_line + count))
        self.next_line += count

    def _regular_rows(self, block: str) -> pa.Table | None:
        if '"' in block and not self._is_plainly_quoted(block):
            return None
        names = [str(at) for at in range(self.width)]
        unheaded = names[self.header_width :]
        included = [str(at) for at in self.wanted] + unheaded
        data = block.encode()
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(data),
                pyarrow.csv.ReadOptions(
                    column_names=names, use_threads=False, block_size=len(data) + 1
                ),
                pyarrow.csv.ParseOptions(delimiter=self.delimiter, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(included, CODED_TEXT), include_columns=included
                ),
            )
        except pa.ArrowInvalid:
            return None
        if any(text for name in unheaded for text in table[name].unique().to_pylist()):
            return None
        return table

    def _is_plainly_quoted(self, block: str) -> bool:
        """Whether every quote opens or closes a whole cell within one line."""
        cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{self.delimiter}]*)'
        pattern = rf"^(?:{cell}[\n{self.delimiter}])*$"
        return bool(pc.match_substring_regex(pa.scalar(block), pattern).as_py())

    def _add_irregular(self, text: Iterable[str], count: int) -> None:
        columns: dict[int, list[str]] = {at: [] for at in self.wanted}
        lines = []
        for line, row in self._records(text, count):
            if len(row) != self.width or "".join(row[self.header_width :]).strip():
                if "".join(row).strip():
                    self.broken[line] = (
                        f"it has {counted(len(row), 'cell')} for {self.header_width} headers"
                    )
                row += [""] * (self.width - len(row))
            lines.append(line)
            for at, column in columns.items():
                column.append(row[at])
        for at, column in columns.items():
            self.parts[at].append(pa.array(column, pa.string()).dictionary_encode())
        self.lines.append(np.array(lines, np.int64))

    def _records(self, text: Iterable[str], count: int) -> Iterator[tuple[int, list[str]]]:
        """Each row that starts within `count` lines, with its line number."""
        padded_quote = re.compile(rf'" +(?=[{self.delimiter}]|$)')
        physical: list[str] = []

        def unpadded() -> Iterator[str]:
            for line in text:
                physical.append(line)
                yield padded_quote.sub('"', line) if '" ' in line else line

        reader = csv.reader(
            unpadded(), delimiter=self.delimiter, skipinitialspace=True, strict=True
        )
        while reader.line_num < count:
            physical.clear()
            try:
                row = next(reader)
            except csv.Error:
                raise self._stray_quote() from None
            # Two stray quotes make the rows between them look like one cell of several lines.
            if len(physical) > 1 and all(
                line.count(self.delimiter) >= self.width - 1 for line in physical if line.strip()
            ):
                raise self._stray_quote()
            yield self.next_line, row
            self.next_line += len(physical)

    def _stray_quote(self) -> InputError:
        return InputError(
            f'{self.file}, line {self.next_line}: a cell opens with a quote (") and does not end '
            f"with one, or is over {csv.field_size_limit():,} characters long. Close or remove "
            "the quote."
        )
