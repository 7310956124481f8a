"""Totals that stand among their parts, and so would count them twice."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crabstock.findings import Kind
from crabstock.tables.names import fold
from crabstock.tables.problems import quoted, rows_doubt

TOTAL_NAME = (
    r"(?:grand |sub-? ?)?totals?(?:[ :(_].*)?|.*[ _]total|sum|all|combined|overall|all \w+s"
)
ROUNDING = 0.005
FEWEST_CELLS = 3
AGREEING_SHARE = 0.9


def warn_of_totals(
    table: pd.DataFrame, part: str, column: str, within: Sequence[str], subject: str
) -> None:
    """A `part` that is named as a total beside others, or is the sum of the others in its cells."""
    rows = table[(table[column] > 0) & table[part].notna()]
    if rows[part].nunique() < 2:
        return
    cells = rows.groupby([*within, part], observed=True, dropna=False)[column].sum().unstack(part)
    others = cells.rsub(cells.sum(axis=1), axis=0)
    is_sum = (
        np.isclose(cells, others, rtol=ROUNDING) & (cells.count(axis=1) > 2).to_numpy()[:, None]
    )
    is_beside = cells.notna() & (others > 0)
    among_three = cells.notna().mul(cells.count(axis=1) > 2, axis=0).sum()
    names = pd.Series([fold(str(name)) for name in cells], cells.columns)
    sums = pd.Series(is_sum.sum(axis=0), cells.columns)
    is_total = (names.str.fullmatch(TOTAL_NAME) & is_beside.any()) | (
        (sums >= FEWEST_CELLS) & (sums >= AGREEING_SHARE * among_three)
    )
    rows_doubt(
        Kind.TOTAL,
        subject,
        rows[rows[part].isin(cells.columns[is_total])].drop_duplicates(part),
        part,
        lambda row: f"{quoted(str(row[part]))} looks like a total of the other rows",
        "It is added to them, so they count twice. Remove the total's rows.",
    )
