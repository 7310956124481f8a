"""Gmacsall.out as named values and tables."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn

import pandas as pd

from crabstock.errors import InputError
from crabstock.gmacs.files.codes import numbered_table
from crabstock.gmacs.files.tokens import read_lines
from crabstock.gmacs.files.versions import read_version

HEADING = re.compile(r"-*(.+?)\s*:\s*(dataframe|matrix)")
# Windows has its own spellings, such as -nan(ind) and 1.#INF.
NOT_FINITE = re.compile(r"[-+]?(nan|inf|1\.#).*", re.IGNORECASE)
REMEDY = "Copy the whole file from its run, or move it away to import the inputs alone."


class Line(NamedTuple):
    number: int
    words: list[str]


class Sections:
    def __init__(self, path: Path) -> None:
        self.path = path
        lines = read_lines(path)
        self.last_line = len(lines)
        self.version = read_version(path, lines)
        self.values: dict[str, Line] = {}
        self.tables: dict[str, list[Line]] = {}
        table = None
        for number, text in enumerate((" ".join(line.split()) for line in lines), 1):
            if not text or text.startswith("#"):
                continue
            # Some versions leave a table open, so a heading also ends the one before.
            if heading := HEADING.fullmatch(text):
                table = self.tables[heading[1]] = []
            elif text.startswith(">EO"):
                table = None
            elif table is not None:
                table.append(Line(number, text.split()))
            elif ":" in text:
                name, _, value = text.partition(":")
                self.values.setdefault(name.strip(), Line(number, value.split()))
        if table is not None:
            self.refuse(len(lines), "the file stops in the middle of a table")

    def refuse(self, line: int, problem: str) -> NoReturn:
        raise InputError(f"{self.path}, line {line}: {problem}. {REMEDY}")

    def lacks(self, what: str) -> NoReturn:
        self.refuse(self.last_line, f"the file lacks {what}, so it is cut short or damaged")

    def value(self, name: str) -> Line:
        if name not in self.values:
            self.lacks(f"the line {name!r}")
        return self.values[name]

    def label(self, name: str) -> str:
        return " ".join(self.values[name].words) if name in self.values else ""

    def line_of(self, name: str, row: int = 0) -> int:
        """Of a value, or of a row of a table."""
        if name in self.values:
            return self.values[name].number
        lines = self.table(name)
        return lines[min(row + 1, len(lines) - 1)].number

    def table(self, name: str) -> list[Line]:
        if not self.tables.get(name):
            self.lacks(f"the table {name!r}")
        return self.tables[name]

    def number(self, line: Line, position: int) -> float:
        if position >= len(line.words):
            self.refuse(line.number, "the line has too few values")
        word = line.words[position]
        if NOT_FINITE.fullmatch(word):
            return float("nan")
        try:
            return float(word)
        except ValueError:
            self.refuse(line.number, f"{word[:30]!r} should be a number")

    def integer(self, line: Line, position: int) -> int:
        value = self.number(line, position)
        if not value.is_integer():
            self.refuse(line.number, f"{line.words[position]!r} should be a whole number")
        return int(value)

    def numbers(self, line: Line, start: int = 0, count: int | None = None) -> list[float]:
        if count is not None and len(line.words) != start + count:
            self.refuse(
                line.number, f"there should be {start + count} values, not {len(line.words)}"
            )
        return [self.number(line, position) for position in range(start, len(line.words))]

    def columns(self, name: str, wanted: dict[str, str], words: Sequence[str] = ()) -> pd.DataFrame:
        """The `wanted` columns that the table has, under new names. All but `words` are numbers."""
        header, *lines = self.table(name)
        present = {
            new: header.words.index(old) for old, new in wanted.items() if old in header.words
        }
        for line in lines:
            if len(line.words) != len(header.words):
                self.refuse(line.number, f"there should be {len(header.words)} values in {name}")
        read = {"year": self.integer, "season": self.integer, "series": self.integer}
        table = {
            new: [
                line.words[position] if new in words else read.get(new, self.number)(line, position)
                for line in lines
            ]
            for new, position in present.items()
        }
        if missing := set(wanted.values()) - set(table):
            self.refuse(header.number, f"{name} lacks its column of {min(missing)}")
        return pd.DataFrame(table)

    def numbered(
        self, name: str, keys: Sequence[str], width: int, across: str = "size_class"
    ) -> pd.DataFrame:
        """A table whose rows are some keys and then a value for each class or season."""
        header, *lines = self.table(name)
        if not lines:
            self.refuse(header.number, f"{name} has no rows")
        rows = [self.numbers(line, len(keys), width) for line in lines]
        labels = [
            tuple(
                self.integer(line, position) if key == "year" else line.words[position]
                for position, key in enumerate(keys)
            )
            for line in lines
        ]
        return numbered_table(labels, keys, rows, across)
