"""What a month of instantaneous fishing does to each size class, at Z = Σ_f F_f killed_f."""

import math
from typing import Any

import numpy as np

from crabstock.population.kernel.arrays import (
    EMPTY,
    FALL,
    KILLED,
    PRESENT,
    SPARED,
    TOTAL,
    Months,
)
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.conditions import Conditions
from crabstock.population.kernel.lanes import LANES, add, largest, load, spread, store, total

SMALL = 0.25
SERIES = tuple((-1) ** n / math.factorial(n + 2) for n in range(10))
"""Of (1 − φ) / Z, which is exact to rounding up to a SMALL Z."""
MOST_HALVINGS = 60


@step
def baranov(z: Any) -> tuple[Any, Any, Any]:
    """e^−Z, φ = (1 − e^−Z) / Z and dφ/dZ of a block, with no division by a Z that may be zero."""
    top, halvings = largest(z), 0
    while top > SMALL and halvings < MOST_HALVINGS:
        top, z, halvings = 0.5 * top, 0.5 * z, halvings + 1
    c, z2 = SERIES, z * z
    z4 = z2 * z2
    # In pairs, so that the processor need not wait for each term in turn.
    rest = (c[4] + c[5] * z) + z2 * (c[6] + c[7] * z) + z4 * (c[8] + c[9] * z)
    series = (c[0] + c[1] * z) + z2 * (c[2] + c[3] * z) + z4 * rest
    present = 1.0 - z * series
    spared, slope = 1.0 - z * present, series - present
    for _ in range(halvings):  # φ(2Z) = φ(Z) (1 + e^−Z) / 2
        slope = 0.25 * (slope * (1.0 + spared) - present * spared)
        present, spared = 0.5 * present * (1.0 + spared), spared * spared
    return spared, present, slope


@step
def killed_row(given: Conditions, t: int, fleet: int, group: int) -> int:
    return int(given.schedule.views[given.schedule.fleet_views[t, fleet, KILLED], group])


@step
def find_reach(given: Conditions, months: Months, t: int) -> None:
    schedule = given.schedule
    for group in schedule.groups:
        reached = months.numbers.shape[2]
        for fleet in range(len(schedule.by_mortality) if months.is_fished[t] else 0):
            if months.rate[t, fleet] != 0.0 and killed_row(given, t, fleet, group) != EMPTY:
                view = schedule.fleet_views[t, fleet, KILLED]
                reached = min(reached, schedule.first_size[view, group])
        months.reached[t, group] = max(reached, given.first_size)


@step
def sum_mortalities(given: Conditions, months: Months, t: int, group: int) -> None:
    z, first = months.exposure[group, TOTAL], months.reached[t, group]
    for size in range(first, len(z), LANES):
        store(z, size, spread(0.0))
    for fleet in range(len(given.schedule.by_mortality)):
        f, killed = months.rate[t, fleet], killed_row(given, t, fleet, group)
        for size in range(first, len(z) if f != 0.0 and killed != EMPTY else 0, LANES):
            add(z, size, f * load(given.memory, killed + size))


@stage
def expose(given: Conditions, months: Months, t: int) -> None:
    """Fill `months.exposure` from the month's F, in the classes that it reaches."""
    for group in given.schedule.groups:
        rows, numbers = months.exposure[group], months.numbers[group, t]
        sum_mortalities(given, months, t, group)
        for size in range(months.reached[t, group], len(numbers), LANES):
            spared, present, slope = baranov(load(rows[TOTAL], size))
            store(rows[SPARED], size, spared)
            store(rows[PRESENT], size, present)
            store(rows[FALL], size, slope * load(numbers, size))


@step
def expose_again(given: Conditions, months: Months, t: int) -> None:
    """For a month whose F is known, whichever way fishing works."""
    if months.is_instantaneous:
        find_reach(given, months, t)
        if months.is_fished[t]:
            expose(given, months, t)


@step
def write_during(given: Conditions, months: Months, t: int) -> None:
    for group in given.schedule.groups:
        numbers, present = months.numbers[group, t], months.exposure[group, PRESENT]
        for size in range(months.reached[t, group], len(numbers), LANES):
            store(months.during[group, t], size, load(numbers, size) * load(present, size))


@step
def reverse_write_during(given: Conditions, months: Months, bar: Months, t: int) -> None:
    """Add to the derivatives by the numbers and by Z, and clear those that were used."""
    for group in given.schedule.groups:
        rows, during_bar = months.exposure[group], bar.during[group, t]
        for size in range(months.reached[t, group], len(during_bar), LANES):
            part = load(during_bar, size)
            add(bar.numbers[group, t], size, part * load(rows[PRESENT], size))
            add(bar.exposure[group, TOTAL], size, part * load(rows[FALL], size))
            store(during_bar, size, spread(0.0))


@step
def by_mortality(given: Conditions, months: Months, bar: Months, t: int, fleet: int) -> float:
    """The derivative by a fleet's F, from those by Z."""
    running = spread(0.0)
    for group in given.schedule.groups:
        z_bar, killed = bar.exposure[group, TOTAL], killed_row(given, t, fleet, group)
        for size in range(months.reached[t, group], len(z_bar) if killed != EMPTY else 0, LANES):
            running += load(z_bar, size) * load(given.memory, killed + size)
    return total(running)


@step
def reverse_expose(
    given: Conditions, months: Months, bar: Months, memory_bar: np.ndarray, t: int
) -> None:
    """Carry the derivatives by Z to the crabs that each fleet kills."""
    for group in given.schedule.groups:
        z_bar, first = bar.exposure[group, TOTAL], months.reached[t, group]
        for fleet in range(len(given.schedule.by_mortality)):
            f, killed = months.rate[t, fleet], killed_row(given, t, fleet, group)
            for size in range(first, len(z_bar) if f != 0.0 and killed != EMPTY else 0, LANES):
                add(memory_bar, killed + size, f * load(z_bar, size))
