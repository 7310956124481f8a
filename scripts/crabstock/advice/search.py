"""Searches over fishing mortality, for all stocks at once."""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_minimum, find_root

from crabstock.advice.equilibrium import Equilibria, Equilibrium

Measure = Callable[[Equilibrium, np.ndarray], np.ndarray]
"""A number for each stock, from an equilibrium and the rows of the stocks that it covers."""


def f_at_maximum(equilibria: Equilibria, measure: Measure) -> np.ndarray:
    """The F that maximises a measure. It is zero, or `largest_f`, if no peak lies between."""
    rows = np.arange(len(equilibria))
    grid, solved = equilibria.on_grid
    peak = np.argmax([measure(equilibrium, rows) for equilibrium in solved], axis=0)
    best = grid[peak, rows]
    inside = rows[(peak > 0) & (peak < len(grid) - 1)]
    if len(inside):
        result = find_minimum(
            lambda f, some: -measure(equilibria.at(f, some.astype(int)), some.astype(int)),
            tuple(grid[peak[inside] + side, inside] for side in (-1, 0, 1)),
            args=(inside,),
            tolerances={"xrtol": 1e-4},
        )
        # A bracket fails only where the measure is flat to rounding, so the grid's point serves.
        best[inside] = np.where(result.success, result.x, best[inside])
    return best


def f_at_ratio(equilibria: Equilibria, ratio: float, of: str = "exploitable_ratio") -> np.ndarray:
    """The F that holds a ratio at a level. It is `largest_f` if none is heavy enough, and zero if
    bycatch alone is too heavy."""
    best = equilibria.largest_f.copy()
    inside = np.flatnonzero(getattr(equilibria.at(best), of) < ratio)
    if len(inside):
        best[inside] = 0
        inside = inside[getattr(equilibria.at(best[inside], inside), of) > ratio]
    if len(inside):
        result = find_root(
            lambda f, some: getattr(equilibria.at(f, some.astype(int)), of) - ratio,
            (best[inside], equilibria.largest_f[inside]),
            args=(inside,),
            tolerances={"xrtol": 1e-7, "fatol": 1e-8},
        )
        if not result.success.all():
            raise RuntimeError("The search for the target fishing mortality failed.")
        best[inside] = result.x
    return best
