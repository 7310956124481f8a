"""Settling the decimal mark and the order of day and month, or declining to guess."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from crabstock.tables.cells import Cells


@dataclass(frozen=True)
class Readings:
    """What each text of a column means under each convention. NaN is no meaning."""

    cells: Cells
    values: dict[str, np.ndarray]

    def best(self) -> list[str]:
        """The conventions under which the most rows have a meaning."""
        rows = np.bincount(self.cells.codes, minlength=len(self.cells.texts))
        counts = {name: rows[~np.isnan(values)].sum() for name, values in self.values.items()}
        return [name for name, count in counts.items() if count == max(counts.values())]

    def doubtful(self, conventions: list[str]) -> np.ndarray:
        """For each text, whether its meaning depends on which of the conventions holds."""
        table = np.array([self.values[name] for name in conventions])
        return np.asarray(~np.isnan(table).all(axis=0) & (table != table[0]).any(axis=0))


def settle(column: Readings, declared: str | None, neighbours: Iterable[Readings]) -> list[str]:
    """The conventions still open for a column. Its own values speak before its neighbours'."""
    if declared is not None:
        return [declared]
    candidates = column.best()
    if not column.doubtful(candidates).any():
        return candidates
    agreed = set(candidates).intersection(*(neighbour.best() for neighbour in neighbours))
    return [name for name in candidates if name in agreed] or candidates
