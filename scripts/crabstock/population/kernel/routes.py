"""A month's growth: every group goes along its routes."""

import numpy as np

from crabstock.population.kernel.arrays import (
    DESTINATION,
    FORWARD,
    MATRIX,
    SHARE,
    SHARE_IS_ESTIMATED,
    Growth,
)
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.matrices import grow, reverse_grow
from crabstock.population.kernel.vectors import add_product, clear


@step
def moult(
    growth: Growth,
    memory: np.ndarray,
    transition: int,
    groups: np.ndarray,
    first_size: int,
    source: np.ndarray,
    source_step: int,
    target: np.ndarray,
    target_step: int,
) -> None:
    """Grow some groups, and send crabs to the groups that they then belong to."""
    first_route, routes = growth.first_route[transition], growth.routes
    if not growth.is_mixing[transition]:
        for group in groups:
            matrix, numbers = routes[first_route[group], MATRIX], source[group, source_step]
            grow(
                growth.matrices,
                FORWARD,
                matrix,
                numbers,
                target[group, target_step],
                False,
                first_size,
            )
        return
    for group in groups:
        clear(target[group, target_step])
    grown = growth.scratch[0]
    for group in groups:
        for route in range(first_route[group], first_route[group + 1]):
            matrix, share = routes[route, MATRIX], growth.rows[routes[route, SHARE]]
            if route == first_route[group] or matrix != routes[route - 1, MATRIX]:
                grow(
                    growth.matrices,
                    FORWARD,
                    matrix,
                    source[group, source_step],
                    grown,
                    False,
                    first_size,
                )
            add_product(target[routes[route, DESTINATION], target_step], grown, memory[share:])


@step
def reverse_moult(
    growth: Growth,
    memory: np.ndarray,
    memory_bar: np.ndarray,
    transition: int,
    groups: np.ndarray,
    first_size: int,
    source: np.ndarray,
    source_step: int,
    source_bar: np.ndarray,
    source_bar_step: int,
    target_bar: np.ndarray,
    target_step: int,
    adding: bool,
) -> None:
    first_route, routes, matrices = growth.first_route[transition], growth.routes, growth.matrices
    for group in groups:
        numbers, numbers_bar = source[group, source_step], source_bar[group, source_bar_step]
        route, end, onto = first_route[group], first_route[group + 1], adding
        while route < end:
            matrix, grown_bar = routes[route, MATRIX], target_bar[group, target_step]
            if growth.is_mixing[transition]:
                grown_bar = growth.scratch[1]
                clear(grown_bar)
                while route < end and routes[route, MATRIX] == matrix:
                    arrived_bar = target_bar[routes[route, DESTINATION], target_step]
                    share = growth.rows[routes[route, SHARE]]
                    add_product(grown_bar, arrived_bar, memory[share:])
                    if routes[route, SHARE_IS_ESTIMATED]:
                        grow(
                            matrices, FORWARD, matrix, numbers, growth.scratch[0], False, first_size
                        )
                        grown = growth.scratch[0][first_size:]
                        add_product(
                            memory_bar[share + first_size :], grown, arrived_bar[first_size:]
                        )
                    route += 1
            else:
                route = end
            reverse_grow(matrices, matrix, numbers, grown_bar, numbers_bar, onto, first_size)
            onto = True
