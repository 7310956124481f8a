"""The numbers that a year leaves as it found them, under set harvest rates.

A year takes numbers x to A x + b. Crabs never shrink, so (I − A) x = b is solved one size class at
a time from the smallest, with the groups of a class as the only unknowns. A is never formed, and
the whole costs a few years of stepping however long crabs live. The derivatives solve the
transposed system, from the largest class down.
"""

import numpy as np

from crabstock.population.kernel.arrays import (
    DESTINATION,
    FORWARD,
    MATRIX,
    ORIGIN,
    SHARE,
    STILL,
    Matrices,
    Months,
    Settling,
)
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.conditions import Conditions
from crabstock.population.kernel.exposure import expose_again
from crabstock.population.kernel.lanes import LANES, add, load, spread, store
from crabstock.population.kernel.matrices import place
from crabstock.population.kernel.month import die
from crabstock.population.kernel.vectors import add_product, clear, copy

BEFORE, AFTER, STAYING, LEAVING = range(4)


@stage
def solve_year(given: Conditions, months: Months, direction: int, numbers: np.ndarray) -> None:
    """Replace b, (groups, sizes), with x. The rates are those of the first twelve `months`."""
    work, matrices, groups = given.life.settling, given.life.growth.matrices, given.schedule.groups
    links = list_links(given, months, direction)
    find_staying(work, links, groups)
    state, year_end = work.one_class, 12 * len(numbers)
    for count in range(matrices.classes):
        size = count if direction == FORWARD else matrices.classes - 1 - count
        if count == 0 or size % LANES == (0 if direction == FORWARD else LANES - 1):
            for link in range(links):
                gather(work, matrices, direction, link, size // LANES)
        clear(state)
        follow_class(work, links, size)
        for group in groups:
            numbers[group, size] += state[year_end + group]
        solve_class(work.staying, groups, size, numbers)
        clear(state)
        for group in groups:
            state[group] = numbers[group, size]
        follow_class(work, links, size)
        for link in range(links):
            pass_on(work, matrices, direction, link, size)


@step
def list_links(given: Conditions, months: Months, direction: int) -> int:
    """Return how many there are."""
    work, growth, groups = given.life.settling, given.life.growth, given.schedule.groups
    link, every_group = 0, len(work.numbers)
    before, after = (BEFORE, AFTER) if direction == FORWARD else (AFTER, BEFORE)
    for k in range(12):
        t = k if direction == FORWARD else 11 - k
        transition = given.schedule.transition[t]
        routes = growth.first_route[transition]
        late = given.life.remove_after_growth and transition != STILL
        expose_again(given, months, t)
        for number in range(routes[groups[0]], routes[groups[len(groups) - 1] + 1]):
            route, shares = growth.routes[number], work.shares[link]
            for size in range(0, shares.shape[1], LANES):
                store(shares[before], size, spread(1.0))
                store(shares[after], size, load(given.memory, growth.rows[route[SHARE]] + size))
            dying = shares[after if late else before]
            die(given, t, route[DESTINATION if late else ORIGIN], months, dying, dying)
            left, entered = (ORIGIN, DESTINATION) if direction == FORWARD else (DESTINATION, ORIGIN)
            work.links[link, 0] = k * every_group + route[left]
            work.links[link, 1] = (k + 1) * every_group + route[entered]
            work.links[link, 2] = route[MATRIX]
            for size in range(growth.matrices.classes):
                same = diagonal(growth.matrices, route[MATRIX], size)
                shares[STAYING, size] = shares[BEFORE, size] * same * shares[AFTER, size]
            clear(shares[LEAVING])
            link += 1
    return link


@step
def diagonal(matrices: Matrices, matrix: int, size: int) -> float:
    band = matrices.bands[FORWARD, matrix, size // LANES]
    if not band[1] <= size < band[2]:
        return 0.0
    return float(matrices.entries[place(matrices, FORWARD, matrix, size, size)])


@step
def find_staying(work: Settling, links: int, groups: np.ndarray) -> None:
    states = work.from_start
    for origin in groups:
        for state in range(len(states)):
            clear(states[state])
        for size in range(0, states.shape[1], LANES):
            store(states[origin], size, spread(1.0))
        for link in range(links):
            left, entered = states[work.links[link, 0]], states[work.links[link, 1]]
            add_product(entered, left, work.shares[link, STAYING])
        for group in groups:
            copy(states[12 * len(work.numbers) + group], work.staying[group, origin])


@step
def follow_class(work: Settling, links: int, size: int) -> None:
    """Take `one_class` from its first month through the year."""
    for link in range(links):
        stayed = work.one_class[work.links[link, 0]] * work.shares[link, STAYING, size]
        came = work.inflow[link, size % LANES] * work.shares[link, AFTER, size]
        work.one_class[work.links[link, 1]] += stayed + came


@step
def solve_class(staying: np.ndarray, groups: np.ndarray, size: int, numbers: np.ndarray) -> None:
    """x = A x + b, by Gauss-Jordan elimination. Some crabs always die, so it needs no pivoting."""
    for pivot in groups:
        scale, staying[pivot, pivot, size] = 1.0 / (1.0 - staying[pivot, pivot, size]), 0.0
        numbers[pivot, size] *= scale
        for other in groups:
            staying[pivot, other, size] *= scale
        for group in groups:
            factor, staying[group, pivot, size] = staying[group, pivot, size], 0.0
            numbers[group, size] += factor * numbers[pivot, size]
            for other in groups:
                staying[group, other, size] += factor * staying[pivot, other, size]


@step
def gather(work: Settling, matrices: Matrices, direction: int, link: int, block: int) -> None:
    """Start a block's inflow, with what comes from the blocks that are solved."""
    band, came = matrices.bands[direction, work.links[link, 2], block], spread(0.0)
    leaving = work.shares[link, LEAVING]
    for source in range(band[1], band[2]):
        came += leaving[source] * load(matrices.entries, band[0] + (source - band[1]) * LANES)
    store(work.inflow[link], 0, came)


@step
def pass_on(work: Settling, matrices: Matrices, direction: int, link: int, size: int) -> None:
    """Add a class that is solved to the inflow of its own block."""
    crabs = work.one_class[work.links[link, 0]] * work.shares[link, BEFORE, size]
    work.shares[link, LEAVING, size] = crabs
    band = matrices.bands[direction, work.links[link, 2], size // LANES]
    if band[1] <= size < band[2]:
        add(
            work.inflow[link], 0, crabs * load(matrices.entries, band[0] + (size - band[1]) * LANES)
        )
