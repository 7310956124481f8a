"""What an input table must hold: its columns, their kinds and limits, and its key."""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal[
    "text",
    "number",
    "integer",
    "weight",
    "size",
    "date",
    "year",
    "fishing_year",
    "month",
    "sex",
    "age",
    "yes_or_no",
]
"""Weights are converted to kg and sizes to mm. Neither may be negative."""


@dataclass(frozen=True)
class Column:
    """One column of an input table."""

    name: str
    kind: Kind
    header: str | None = None
    """The usual header, where it differs from the name. Either is accepted."""
    missing_ok: bool = False
    """Whether values may be missing."""
    optional: bool = False
    """Whether the whole column may be absent."""
    alternative: str | None = None
    """Another column. In a file that has it, this one may be absent or have gaps."""
    minimum: float | None = None
    maximum: float | None = None
    positive: bool = False
    """Whether values must be above zero."""
    aliases: tuple[str, ...] = ()
    """Other headers that are read as it."""
    hint: str = ""
    """If it is absent, an unread header that holds this pattern is warned of."""
    if_absent: str = ""
    """What its absence does, for that warning."""
    shows_in_rows: bool = False
    """Whether rows that never repeat suggest it, under any header that went unread."""

    @property
    def is_amount(self) -> bool:
        """Whether rows' values add up, as catches do and dates do not."""
        return self.kind == "weight" or (self.minimum == 0 and self.name != "cv")


@dataclass(frozen=True)
class Layout:
    """One kind of input table."""

    name: str
    """Its key under `data` in the config."""
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    """The columns whose values, taken together, no two rows may share."""
    empty_ok: bool = False
    """Whether a header with no rows is a valid table."""
    sums: tuple[str, ...] = ()
    """The columns that are added up where rows are single days or crabs, and so share a key."""
    observed: str = ""
    """The column without whose value a row says nothing. Such a row is counted and left out."""

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def with_columns(self, *columns: Column) -> "Layout":
        """This layout with more columns. One that has an existing name replaces that column."""
        by_name = {column.name: column for column in (*self.columns, *columns)}
        return replace(self, columns=tuple(by_name.values()))
