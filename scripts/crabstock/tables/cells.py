"""A file's cells as text, whatever its format.

A column is held as its distinct texts and a code for each row. A logbook has millions of cells
and a few thousand distinct texts, so every later step works on the texts.
"""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crabstock.errors import InputError
from crabstock.tables.write import MARK, needs_mark

MAX_ROWS = 50_000_000
MISSING = pa.array(["", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "-", "–", "—"])
PADDING = r"^[\s\pZ\x{200b}\x{feff}\x1a]+|[\s\pZ\x{200b}\x{feff}\x1a]+$"
FIRST_COLUMN = ""
"""The name under which a file's first column is kept, since a totals row has its label there."""


@dataclass(frozen=True)
class Cells:
    """One column of one file."""

    texts: pa.Array
    codes: np.ndarray
    stored_as_number: np.ndarray
    """For each text, whether the file held a true number, which has no decimal mark to settle."""

    @classmethod
    def of(cls, column: pa.Array | pa.ChunkedArray, stored_as_number: bool = False) -> "Cells":
        """From text without nulls, which may already be dictionary-encoded."""
        encoded = pc.dictionary_encode(column)
        if isinstance(encoded, pa.ChunkedArray):
            encoded = encoded.unify_dictionaries().combine_chunks()
        stored = np.full(len(encoded.dictionary), stored_as_number)
        return cls(tidied(encoded.dictionary), encoded.indices.to_numpy(), stored)

    def rows(self, keep: np.ndarray) -> "Cells":
        """These cells for some of the rows, without the texts that no longer occur."""
        codes = self.codes[keep]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        renumbered = (np.cumsum(used) - 1).astype(np.int32)
        return Cells(self.texts.filter(used), renumbered[codes], self.stored_as_number[used])

    def matches(self, pattern: str) -> np.ndarray:
        """For each text, whether all of it matches, in any letter case."""
        found = pc.match_substring_regex(self.texts, f"^(?:{pattern})$", ignore_case=True)
        return np.asarray(found, dtype=bool)

    def text(self, row: int) -> str:
        return str(self.texts[int(self.codes[row])].as_py())

    @property
    def missing(self) -> np.ndarray:
        """For each text, whether it stands for no value."""
        return np.asarray(pc.is_in(pc.utf8_lower(self.texts), MISSING), dtype=bool)


@dataclass(frozen=True)
class Grid:
    """The columns that a layout wants from one file."""

    file: str
    headers: dict[str, str]
    """The file's own header for each standard column that it has."""
    columns: dict[str, Cells]
    lines: np.ndarray
    delimiter: str | None = None
    broken: dict[int, str] = field(default_factory=dict)
    """What is wrong with each line whose cells do not line up with the header."""
    unread: list[str] = field(default_factory=list)
    """The file's other headers."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit of each column whose header states it."""
    sheet: str = ""
    skipped: tuple[str, ...] = ()
    """Words for each kind of row that was passed over."""

    def with_column(self, name: str, header: str, cells: Cells) -> "Grid":
        return replace(
            self, headers=self.headers | {name: header}, columns=self.columns | {name: cells}
        )

    def rows(self, keep: np.ndarray) -> "Grid":
        if keep.all():
            return self
        columns = {name: cells.rows(keep) for name, cells in self.columns.items()}
        return replace(self, columns=columns, lines=self.lines[keep])


def tidied(texts: pa.Array) -> pa.Array:
    """Texts without padding, or the marks that keep a spreadsheet from changing them."""
    texts = pc.replace_substring_regex(texts.cast(pa.string()), PADDING, "")
    if pc.any(pc.match_substring_regex(texts, "^['=]")).as_py():
        return pa.array([_unmarked(text) for text in texts.to_pylist()], pa.string())
    return texts


def refuse_if_too_long(file: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"{file} has more than the limit of {MAX_ROWS:,} rows. Extract only the species, "
            "area and years that are assessed."
        )


def _unmarked(text: str) -> str:
    if formula := re.fullmatch(r'="([^"]*)"', text):
        return formula[1]
    return text[1:].strip() if text.startswith(MARK) and needs_mark(text[1:]) else text
