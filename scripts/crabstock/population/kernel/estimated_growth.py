"""The writing of the growth matrices that parameters set."""

import math
from typing import Any

import numpy as np

from crabstock.population.kernel.arrays import (
    FIXED,
    FORWARD,
    JUMPS,
    MATRIX,
    REVERSE,
    Growth,
    Matrices,
)
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.elementary import exp
from crabstock.population.kernel.lanes import LANES, add, at_least, load, spread, store, total
from crabstock.population.kernel.matrices import add_waiting, place
from crabstock.population.kernel.vectors import clear

TAIL = 2e-13
"""A band ends where less than this is left. The objective has a step of that order there."""


@stage
def write_matrices(growth: Growth, memory: np.ndarray, transitions: np.ndarray) -> None:
    """Write those that parameters set, and that some transitions use."""
    matrices, groups = growth.matrices, growth.first_route.shape[1] - 1
    for matrix in range(len(matrices.is_written)):
        matrices.is_written[matrix] = False
    for transition in transitions:
        if growth.is_estimated[transition]:
            routes = growth.first_route[transition]
            for route in range(routes[0], routes[groups]):
                matrix = growth.routes[route, MATRIX]
                recipe = matrices.recipes[matrix]
                if recipe[0] != FIXED and not matrices.is_written[matrix]:
                    first, second = memory[growth.rows[recipe[1]] :], growth.rows[recipe[2]]
                    if recipe[0] == JUMPS:
                        end = write_jumps(matrices, matrix, first, memory[second])
                    else:
                        end = write_listed(matrices, matrix, first)
                    write_transposed(matrices, matrix, end)
                    matrices.is_written[matrix] = True


@stage
def reverse_write_matrices(growth: Growth, memory: np.ndarray, memory_bar: np.ndarray) -> None:
    matrices = growth.matrices
    for matrix in range(len(matrices.is_written)):
        if matrices.is_written[matrix]:
            add_waiting(matrices, matrix)
            recipe, bands = matrices.recipes[matrix], matrices.bands[REVERSE, matrix]
            first, second = growth.rows[recipe[1]], growth.rows[recipe[2]]
            if recipe[0] == JUMPS:
                memory_bar[second] += reverse_write_jumps(
                    matrices, matrix, memory[first:], memory[second], memory_bar[first:]
                )
            else:
                reverse_write_listed(matrices, matrix, memory_bar[first:])
            last = bands[len(bands) - 1]
            clear(matrices.entries_bar[bands[0, 0] : last[0] + (last[2] - last[1]) * LANES])


@step
def write_transposed(matrices: Matrices, matrix: int, at: int) -> None:
    """The forward direction, from the reverse."""
    bands, by_source = matrices.bands[FORWARD, matrix], matrices.bands[REVERSE, matrix]
    entries, smallest = matrices.entries, 0
    for block in range(len(bands)):
        start = block * LANES
        while by_source[smallest, 2] <= start:
            smallest += 1
        offset, first, end = at, smallest * LANES, start + LANES
        clear(entries[at : at + (end - first) * LANES])
        for sources in range(smallest, block + 1):
            for lane in range(min(by_source[sources, 2] - start, LANES)):
                column = place(matrices, REVERSE, matrix, start + lane, sources * LANES)
                for source in range(LANES):
                    entries[at + source * LANES + lane] = entries[column + source]
            at += LANES * LANES
        while first < start and total(load(entries, offset) + load(entries, offset + LANES)) < TAIL:
            offset, first = offset + 2 * LANES, first + 2
        bands[block, 0], bands[block, 1], bands[block, 2] = offset, first, end


@step
def write_listed(matrices: Matrices, matrix: int, chances: np.ndarray) -> int:
    """In the reverse direction. Return where its entries end."""
    bands, classes = matrices.bands[REVERSE, matrix], matrices.classes
    at = matrices.recipes[matrix, 3]
    for block in range(len(bands)):
        start = end = block * LANES
        clear(matrices.entries[at : at + (classes + classes % 2 - start) * LANES])
        for source in range(start, min(start + LANES, classes)):
            for to in range(source, classes):
                matrices.entries[at + (to - start) * LANES + source - start] = chances[to - source]
                if to == source or chances[to - source] > TAIL:
                    end = max(end, to // 2 * 2 + 2)
            chances = chances[classes - source :]
        bands[block, 0], bands[block, 1], bands[block, 2] = at, start, end
        at += (end - start) * LANES
    return int(at)


@step
def reverse_write_listed(matrices: Matrices, matrix: int, chances_bar: np.ndarray) -> None:
    classes = matrices.classes
    for source in range(classes):
        at = place(matrices, REVERSE, matrix, source, source)
        end = min(matrices.bands[REVERSE, matrix, source // LANES, 2], classes)
        for jump in range(end - source):
            chances_bar[jump] += matrices.entries_bar[at + jump * LANES]
        chances_bar = chances_bar[classes - source :]


@step
def zero_jump_rate(b: float) -> tuple[float, float]:
    """c = −ln(1 − b) / b, and its slope."""
    if b < 1e-4:
        return 1.0 + b * (1 / 2 + b * (1 / 3 + b / 4)), 1 / 2 + b * (2 / 3 + b * 3 / 4)
    c = -math.log1p(-b) / b
    return c, (1.0 / (1.0 - b) - c) / b


@step
def is_zero(whole_numbers: Any) -> Any:
    return at_least(1.0 - whole_numbers * whole_numbers, 0.0)


@step
def write_jumps(matrices: Matrices, matrix: int, a: np.ndarray, b: float) -> int:
    """p_0 = e^(−a c), and p_(j+1) = p_j (a + b j) / (j + 1). The top class takes what is left.

    In the reverse direction, a block of source classes at a time. Return where its entries end.
    """
    bands, entries, top = matrices.bands[REVERSE, matrix], matrices.entries, matrices.classes - 1
    at, (c, _) = matrices.recipes[matrix, 3], zero_jump_rate(b)
    for block in range(len(bands)):
        start = to = block * LANES
        own, jump = load(a, start), float(start) - load(matrices.class_numbers, start)
        staying, chance, left = exp(-c * own), spread(0.0), spread(0.0)
        bands[block, 0], bands[block, 1] = at, start
        while to % 2 or (to <= top and (to < start + LANES or total(left) > TAIL)):
            chance, left = chance + is_zero(jump) * staying, left + is_zero(jump)
            taken = chance if to < top else at_least(left, 0.0) * (1.0 if to == top else 0.0)
            store(entries, at, taken)
            left, chance = left - taken, chance * ((own + b * jump) / at_least(jump + 1.0, 1.0))
            at, to, jump = at + LANES, to + 1, jump + 1.0
        bands[block, 2] = to
    return int(at)


@step
def reverse_write_jumps(
    matrices: Matrices, matrix: int, a: np.ndarray, b: float, a_bar: np.ndarray
) -> float:
    """Return the derivative by b. What is added to any other class is taken from the top one."""
    bands, top = matrices.bands[REVERSE, matrix], matrices.classes - 1
    (c, c_slope), b_bar = zero_jump_rate(b), spread(0.0)
    for block in range(len(bands)):
        at, start, end = bands[block, 0], bands[block, 1], bands[block, 2]
        own, jump = load(a, start), float(start) - load(matrices.class_numbers, start)
        top_bar = own_bar = has_begun = spread(0.0)
        if end > top:
            top_bar = load(matrices.entries_bar, at + (top - start) * LANES)
        by_a, by_b = spread(-c), -c_slope * own  # The slopes of log p_j.
        for _ in range(start, min(end, top)):
            part = (load(matrices.entries_bar, at) - top_bar) * load(matrices.entries, at)
            own_bar, b_bar = own_bar + part * by_a, b_bar + part * by_b
            has_begun += is_zero(jump)
            inverse = has_begun / at_least(own + b * jump, 1e-100)
            by_a, by_b, at, jump = by_a + inverse, by_b + jump * inverse, at + LANES, jump + 1.0
        add(a_bar, start, own_bar)
    return total(b_bar)
