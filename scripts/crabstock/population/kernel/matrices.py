"""Products with banded growth matrices."""

import numpy as np

from crabstock.population.kernel.arrays import (
    FIXED,
    QUEUE,
    REVERSE,
    Matrices,
)
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.lanes import LANES, load, spread, store
from crabstock.population.kernel.vectors import clear, copy


@step
def grow(
    matrices: Matrices,
    direction: int,
    matrix: int,
    numbers: np.ndarray,
    grown: np.ndarray,
    adding: bool,
    first_size: int,
) -> None:
    """grown = matrix × numbers, or `adding` that to it, from `first_size` up."""
    bands, entries = matrices.bands[direction, matrix], matrices.entries
    for block in range(first_size // LANES, len(bands)):
        at, first, end = bands[block, 0], bands[block, 1], bands[block, 2]
        # Four sums, so that each multiply-add need not wait for the one before.
        even = odd = later_even = later_odd = spread(0.0)
        source = min(max(first, first_size), end)
        at += (source - first) * LANES
        while source + 2 < end:
            even += load(entries, at) * numbers[source]
            odd += load(entries, at + LANES) * numbers[source + 1]
            later_even += load(entries, at + 2 * LANES) * numbers[source + 2]
            later_odd += load(entries, at + 3 * LANES) * numbers[source + 3]
            at += 4 * LANES
            source += 4
        if source < end:
            even += load(entries, at) * numbers[source]
            odd += load(entries, at + LANES) * numbers[source + 1]
        even, odd = even + later_even, odd + later_odd
        before = load(grown, block * LANES) if adding else spread(0.0)
        store(grown, block * LANES, before + (even + odd))


@step
def reverse_grow(
    matrices: Matrices,
    matrix: int,
    numbers: np.ndarray,
    grown_bar: np.ndarray,
    numbers_bar: np.ndarray,
    adding: bool,
    first_size: int,
) -> None:
    grow(matrices, REVERSE, matrix, grown_bar, numbers_bar, adding, first_size)
    if matrices.recipes[matrix, 0] != FIXED:
        count = matrices.waiting_count[matrix]
        for side, row in enumerate((numbers, grown_bar)):
            waiting = matrices.waiting[matrix, side, count]
            clear(waiting[:first_size])
            copy(row[first_size:], waiting[first_size:])
        matrices.waiting_count[matrix] = count + 1
        if count + 1 == QUEUE:
            add_waiting(matrices, matrix)


@stage
def add_waiting(matrices: Matrices, matrix: int) -> None:
    """Several months at a time, since the derivatives are too many for the nearest cache."""
    bands, entries_bar = matrices.bands[REVERSE, matrix], matrices.entries_bar
    numbers, grown_bar = matrices.waiting[matrix, 0], matrices.waiting[matrix, 1]
    for month in range(matrices.waiting_count[matrix], QUEUE):
        clear(numbers[month])
        clear(grown_bar[month])
    matrices.waiting_count[matrix] = 0
    for block in range(len(bands)):
        at = bands[block, 0]
        for to in range(bands[block, 1], bands[block, 2], 2):
            even, odd = load(entries_bar, at), load(entries_bar, at + LANES)
            for month in range(QUEUE):
                leaving = load(numbers[month], block * LANES)
                even += leaving * grown_bar[month, to]
                odd += leaving * grown_bar[month, to + 1]
            store(entries_bar, at, even)
            store(entries_bar, at + LANES, odd)
            at += 2 * LANES


@step
def place(matrices: Matrices, direction: int, matrix: int, source: int, target: int) -> int:
    """Where an entry is. It must be in the band."""
    band = matrices.bands[direction, matrix, target // LANES]
    return int(band[0] + (source - band[1]) * LANES + target % LANES)
