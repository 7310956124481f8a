"""What is confidential: a figure of few boats or mostly of one, and whatever would give it away."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.report import Privacy


def is_private(cells: Any, rule: Privacy) -> Any:
    """Of a table or a single row. One with no `top_boat_share` is no sum of catches."""
    return (cells["boats"] < rule.min_boats) | (cells.get("top_boat_share", 0) > rule.boat_share)


def with_cover(parts: pd.DataFrame, is_hidden: pd.Series, rule: Privacy) -> pd.Index | None:
    """The hidden parts of a published sum, and enough others that their total is not private.

    Others are taken in the table's order. The answer is None if even all of them will not do. One
    boat may lead in every part, so its share of their `kg` is taken at the most that it could be.
    """
    if not is_hidden.any():
        return parts.index[:0]
    ordered = pd.concat([parts[is_hidden], parts[~is_hidden]])
    largest = (ordered["kg"] * ordered["top_boat_share"]).cumsum()
    share = (largest / ordered["kg"].cumsum()).fillna(0)
    # One part must pass by itself, even where the private ones would pass together.
    is_safe = (~is_private(ordered, rule)).cummax() & (share <= rule.boat_share)
    places = np.flatnonzero(is_safe)
    places = places[places >= max(is_hidden.sum() - 1, 1)]
    return ordered.index[: places[0] + 1] if len(places) else None


def hidden_cells(cells: pd.DataFrame, sums: Iterable[pd.Index], rule: Privacy) -> pd.Series:
    """The private cells, with cover in every sum. A cell that covers in one sum must not follow
    from another, so cover is added until nothing changes."""
    hidden, sums, count = is_private(cells, rule), list(sums), 0
    while count < (count := hidden.sum()):
        for parts in sums:
            if hidden[parts].any():
                covered = with_cover(cells.loc[parts], hidden[parts], rule)
                hidden[parts if covered is None else covered] = True
    return hidden
