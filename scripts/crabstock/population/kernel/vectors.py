"""Arithmetic on rows of size classes."""

import numpy as np

from crabstock.population.kernel.arrays import Growth
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.lanes import LANES, load, spread, store, total


@step
def dot(a: np.ndarray, b: np.ndarray) -> float:
    products = spread(0.0)
    for size in range(0, len(a), LANES):
        products += load(a, size) * load(b, size)
    return total(products)


@step
def add_to(target: np.ndarray, factor: float, row: np.ndarray) -> None:
    """target += factor × row"""
    for size in range(0, len(row), LANES):
        store(target, size, load(target, size) + factor * load(row, size))


@step
def clear(row: np.ndarray) -> None:
    for size in range(0, len(row), LANES):
        store(row, size, spread(0.0))


@step
def copy(source: np.ndarray, target: np.ndarray) -> None:
    for size in range(0, len(source), LANES):
        store(target, size, load(source, size))


@step
def grow(
    growth: Growth,
    kind: int,
    sex: int,
    month: int,
    factor: float,
    numbers: np.ndarray,
    grown: np.ndarray,
) -> None:
    """grown = factor × matrix × numbers"""
    bands, entries = growth.bands[kind, sex, month], growth.entries
    for block in range(len(bands)):
        at, first, end = bands[block, 0], bands[block, 1], bands[block, 2]
        # Two sums, so that each multiply-add need not wait for the one before.
        even, odd = spread(0.0), spread(0.0)
        source = first
        while source < end:
            even += load(entries, at) * numbers[np.uintp(source)]
            odd += load(entries, at + LANES) * numbers[np.uintp(source + 1)]
            at += 2 * LANES
            source += 2
        store(grown, block * LANES, factor * (even + odd))
