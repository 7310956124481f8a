"""Ways to split the years in two, and the split across which a yearly figure differs most."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.config.stock import Years

LEAST_SCORE = 3.0


class Split(NamedTuple):
    one: pd.Index
    other: pd.Index
    words: tuple[str, str]

    def means(self, table: pd.DataFrame, column: str) -> tuple[float, float]:
        """Of a table by fishing year, which gives each its `weight`."""
        one, other = (table.loc[side] for side in self[:2])
        return tuple(np.average(rows[column], weights=rows["weight"]) for rows in (one, other))


def splits(fished: pd.Index, years: Years) -> Iterator[Split]:
    """The years before each against the rest, each against the others, and the first few against
    as many of the last."""
    labels, count = [years.label(year) for year in fished], len(fished)
    for n in range(1, count):
        yield Split(fished[:n], fished[n:], (f"up to {labels[n - 1]}", f"from {labels[n]}"))
    for n in range(1, count - 1):
        yield Split(fished.delete(n), fished[[n]], ("in the other years", f"in {labels[n]}"))
    for n in range(1, (count + 1) // 2):
        yield Split(fished[:n], fished[-n:], (f"up to {labels[n - 1]}", f"from {labels[-n]}"))


def clearest_gap(table: pd.DataFrame, column: str, least: float, years: Years) -> Split | None:
    """Of the splits whose means differ by over `least`, and by more than each year's standard
    `error` can explain, the one that accounts for most of the figure's variance."""
    table = table[np.isfinite(table[column] + table["error"])]
    values, errors, weights = table[[column, "error", "weight"]].to_numpy(float).T
    best, found = 0.0, None
    for split in splits(table.index, years):
        one, other = (weights * table.index.isin(side) for side in split[:2])
        contrast = one / one.sum() - other / other.sum()
        gap, error = abs(contrast @ values), np.linalg.norm(contrast * errors)
        score = gap**2 / (1 / one.sum() + 1 / other.sum())
        if gap > max(least, LEAST_SCORE * error) and score > best:
            best, found = score, split
    return found
