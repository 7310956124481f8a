"""Arithmetic on rows of size classes."""

import numpy as np

from crabstock.population.kernel.arrays import EMPTY, Months, Schedule
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.lanes import LANES, add, load, spread, store, total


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
        add(target, size, factor * load(row, size))


@step
def clear(row: np.ndarray) -> None:
    for size in range(0, len(row), LANES):
        store(row, size, spread(0.0))


@step
def copy(source: np.ndarray, target: np.ndarray) -> None:
    for size in range(0, len(source), LANES):
        store(target, size, load(source, size))


@step
def first_met(months: Months, t: int, group: int, by_fleet: bool) -> int:
    """From this size up, a gear meets `months.during` and not the numbers at the month's start."""
    return int(months.reached[t, group] if by_fleet else months.numbers.shape[2])


@step
def see(
    memory: np.ndarray,
    schedule: Schedule,
    view: int,
    groups: np.ndarray,
    months: Months,
    t: int,
    by_fleet: bool,
    first_size: int = 0,
) -> float:
    """The product of a view with some groups' numbers at step t."""
    products = spread(0.0)
    for group in groups:
        row = schedule.views[view, group]
        if row != EMPTY:
            first = max(schedule.first_size[view, group], first_size)
            met, present = (
                max(first_met(months, t, group, by_fleet), first),
                months.numbers[group, t],
            )
            for size in range(first, met, LANES):
                products += load(present, size) * load(memory, row + size)
            for size in range(met, len(present), LANES):
                products += load(months.during[group, t], size) * load(memory, row + size)
    return total(products)


@step
def reverse_see(
    memory: np.ndarray,
    memory_bar: np.ndarray,
    schedule: Schedule,
    view: int,
    groups: np.ndarray,
    months: Months,
    bar: Months,
    t: int,
    by_fleet: bool,
    seen_bar: float,
    first_size: int = 0,
) -> None:
    for group in groups:
        row = schedule.views[view, group]
        if row != EMPTY:
            first = max(schedule.first_size[view, group], first_size)
            met, present = (
                max(first_met(months, t, group, by_fleet), first),
                months.numbers[group, t],
            )
            for size in range(first, met, LANES):
                add(bar.numbers[group, t], size, seen_bar * load(memory, row + size))
                add(memory_bar, row + size, seen_bar * load(present, size))
            for size in range(met, len(present), LANES):
                add(bar.during[group, t], size, seen_bar * load(memory, row + size))
                add(memory_bar, row + size, seen_bar * load(months.during[group, t], size))


@step
def add_product(target: np.ndarray, a: np.ndarray, b: np.ndarray) -> None:
    """target += a × b"""
    for size in range(0, len(a), LANES):
        add(target, size, load(a, size) * load(b, size))
