"""Messages about rows: one for each kind of problem, with a few examples and a count."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import pandas as pd

from crabstock.findings import Kind, warn

EXAMPLES = 4
LONGEST_QUOTE = 60


def quoted(text: str) -> str:
    """A user's text, short and on one line."""
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")


def file_name(file: str) -> str:
    """For a warning, since the report that prints it names no folder."""
    return PurePath(file).name


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """1 boat, or 2 boats."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def lines_problem(
    file: str, column: str | None, lines: Any, fault: Callable[[int], str], remedy: str
) -> list[str]:
    """One message for all the faulty lines of a file, or none. `fault` describes the nth."""
    if len(lines) == 0:
        return []
    place = f"{file}, line {lines[0]}" + (f", column '{column}'" if column else "")
    message = f"{place}: {fault(0)}. {remedy}"
    if len(lines) > 1:
        more = "; ".join(f"line {lines[n]}: {fault(n)}" for n in range(1, len(lines))[:EXAMPLES])
        rest = "; …" if len(lines) > EXAMPLES + 1 else "."
        message += f" {len(lines):,} lines have this problem. Also {more}{rest}"
    return [message]


def rows_problem(
    rows: pd.DataFrame, column: str | None, fault: Callable[[pd.Series], str], remedy: str
) -> list[str]:
    """A message for each file among some faulty rows of a table from `read_table`."""

    def in_file(file: str, part: pd.DataFrame) -> list[str]:
        lines = part["line"].to_numpy()
        return lines_problem(file, column, lines, lambda n: fault(part.iloc[n]), remedy)

    return [problem for file, part in rows.groupby("file") for problem in in_file(str(file), part)]


def rows_doubt(
    kind: Kind,
    subject: str,
    rows: pd.DataFrame,
    column: str | None,
    fault: Callable[[pd.Series], str],
    remedy: str,
    private: Callable[[pd.Series], str] | None = None,
) -> None:
    """The same as a warning, for rows that are doubtful and not certainly wrong. `private` words
    the fault with figures that may not be published."""
    named = rows.assign(file=rows["file"].astype(str).map(file_name))
    texts = rows_problem(named, column, fault, remedy)
    in_full = rows_problem(named, column, private, remedy) if private else [""] * len(texts)
    for text, full in zip(texts, in_full, strict=True):
        warn(kind, text, subject, full)
