"""Where each group's crabs go in each month, as they grow, mature and move."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.config.groups import SHELLS, Group
from crabstock.config.growth import Moult
from crabstock.config.settings import ModelSettings
from crabstock.population import growth
from crabstock.population.grid import Grid
from crabstock.population.growth import Matrix, Reader
from crabstock.population.tape import Row, Tape


class Route(NamedTuple):
    origin: int
    matrix: Matrix
    destination: int
    share: Row
    """Of the crabs at each size that the matrix gives."""


Transition = tuple[Route, ...]
"""A month's routes, in order of origin. Those that share its matrix stand together."""


def monthly_routes(
    config: ModelSettings,
    tape: Tape,
    grid: Grid,
    maturing: Sequence[Row],
    table: pd.DataFrame | None,
    curves: pd.DataFrame | None,
) -> list[Transition]:
    """For each month of the fishing year. `maturing` is each group's chance that a moult is its
    last."""
    groups, chances = config.groups, movement(config)
    by_group = [
        _growth_routes(config, tape, grid, group, maturing[i], table, curves)
        for i, group in enumerate(groups)
    ]
    return [
        tuple(
            route._replace(
                destination=to, share=route.share * chances[route.destination, to, month]
            )
            for own in by_group
            for route in own[month]
            for to in np.flatnonzero(chances[route.destination, :, month]).tolist()
        )
        for month in range(12)
    ]


def _growth_routes(
    config: ModelSettings,
    tape: Tape,
    grid: Grid,
    group: Group,
    maturing: Row,
    table: pd.DataFrame | None,
    curves: pd.DataFrame | None,
) -> list[list[Route]]:
    given, months = config.biology_of(group).growth, config.years.calendar(np.arange(12))[1]
    i, everyone = config.groups.index(group), tape.constant(np.ones(grid.classes))
    still = growth.still(tape, grid)
    if isinstance(given, Moult):
        moulting = growth.by_moult(tape, grid, given)
    elif given == "table":
        assert table is not None
        moulting = growth.by_table(tape, grid, table[table["sex"] == group.sex])
    else:
        curve = growth.growth_curve(given, group.sex, curves)
        return [
            [Route(i, m, i, everyone)] for m in growth.monthly_growth(tape, grid, curve, months)
        ]
    resting, moults = [Route(i, still, i, everyone)], [Route(i, moulting.whole, i, everyone)]
    if group.maturity == "immature":
        mature = config.groups.index(group._replace(maturity="mature"))
        moults = [
            Route(i, still, i, moulting.unmoulted),
            Route(i, moulting.grown, i, 1 - maturing),
            Route(i, moulting.grown, mature, maturing),
        ]
    elif group.shell:
        new, old = (config.groups.index(group._replace(shell=shell)) for shell in SHELLS)
        moults = [Route(i, still, old, moulting.unmoulted), Route(i, moulting.grown, new, everyone)]
    is_moulting = np.isin(months, config.biology.growth_months) & (group.maturity != "mature")
    return [moults if moult else resting for moult in is_moulting]


def movement(config: ModelSettings) -> np.ndarray:
    """(from group, to group, fishing months): the chance of each move, after any growth."""
    groups, months = config.groups, config.years.calendar(np.arange(12))[1]
    chances = np.eye(len(groups))[..., None] * np.ones(12)
    for route in config.movement:
        leaving = route.probability * np.array([route.is_open(month) for month in months])
        for i, group in enumerate(groups):
            if group.area == route.origin:
                chances[i, groups.index(group._replace(area=route.to))] += leaving
                chances[i, i] -= leaving
    return np.maximum(chances, 0)


class Grower:
    """Takes numbers along routes outside the kernel, at the values that `read` gives."""

    def __init__(self, read: Reader) -> None:
        self._read, self._dense = cache(read), cache(lambda matrix: matrix.dense(read))

    def grown(self, numbers: np.ndarray, transition: Transition) -> np.ndarray:
        """From (..., groups, classes)."""
        after = np.zeros_like(numbers, dtype=float)
        for origin, matrix, destination, share in transition:
            arrived = numbers[..., origin, :] @ self._dense(matrix)
            after[..., destination, :] += arrived * self._read(share)
        return after


def ever_reached(recruit_sizes: Sequence[Row], year: Sequence[Transition]) -> np.ndarray:
    """(groups, classes): whether a recruit can come to be there, at any parameter values."""

    def read(row: Row) -> np.ndarray:
        return 0.5 * row.can_be_nonzero if row.known is None else row.known

    grower, reached, count = Grower(read), np.array([read(row) > 0 for row in recruit_sizes]), 0
    while reached.sum() > count:
        count = reached.sum()
        for transition in dict.fromkeys(year):
            reached = reached | (grower.grown(reached * 1.0, transition) > 0)
    return reached
