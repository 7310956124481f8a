"""Shortcuts for a group that keeps its crabs, and loses all sizes alike to natural mortality.

Without fishing its numbers are linear in recruitment. So its unfished equilibrium is one triangular
solve, and if it is never fished it is stepped a year at a time, with no approximation.
"""

import math

import numpy as np

from crabstock.population.kernel.arrays import FORWARD, REVERSE, Growth, PerRecruit, Unfished
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.vectors import add_to, clear, copy, dot, grow


@step
def solve_unfished(
    tables: Unfished, season: np.ndarray, mortality: float, group: int, each: PerRecruit
) -> float:
    """Fill a group's arrays, and return its spawning index per recruit at equilibrium."""
    survival = math.exp(-mortality)
    year_class, weight = each.year_class[group], each.spawning_weight[group]
    for month in range(13):
        clear(year_class[month])
    for recruited in range(12):
        alive = season[recruited]
        for month in range(recruited, 13):
            add_to(year_class[month], alive, tables.recruits_grown[group, recruited, month])
            alive *= survival

    clear(weight)
    alive, first_year = 1.0, 0.0
    for month in range(12):
        add_to(weight, alive, tables.spawning_since_new_year[group, month])
        first_year += dot(year_class[month], tables.spawning_kg[group, month])
        alive *= survival
    each.first_year_spawning[group] = first_year

    # numbers = alive × growth × numbers + year class, and crabs never shrink.
    numbers, growth = each.equilibrium[group], tables.annual_growth[group]
    copy(year_class[12], numbers)
    for size in range(len(numbers)):
        settled = numbers[size] / (1.0 - alive * growth[size, size])
        add_to(numbers, alive * settled, growth[size])
        numbers[size] = settled
    return dot(weight, numbers) + first_year


@step
def reverse_solve_unfished(
    tables: Unfished,
    season: np.ndarray,
    season_bar: np.ndarray,
    mortality: float,
    group: int,
    each: PerRecruit,
    bar: PerRecruit,
    spawning_bar: float,
) -> float:
    """Return the derivative by natural mortality."""
    survival, alive = math.exp(-mortality), math.exp(-12.0 * mortality)
    numbers, growth = each.equilibrium[group], tables.annual_growth[group]
    numbers_bar, weight_bar = bar.equilibrium[group], bar.spawning_weight[group]
    year_class_bar = bar.year_class[group]
    add_to(numbers_bar, spawning_bar, each.spawning_weight[group])
    add_to(weight_bar, spawning_bar, numbers)
    for size in range(len(numbers) - 1, -1, -1):
        own = numbers_bar[size]
        numbers_bar[size] = 0.0
        from_larger = alive * dot(growth[size], numbers_bar)
        numbers_bar[size] = (own + from_larger) / (1.0 - alive * growth[size, size])
    add_to(year_class_bar[12], 1.0, numbers_bar)
    survivors_bar = dot(numbers_bar, numbers) - dot(numbers_bar, each.year_class[group, 12])
    mortality_bar = -12.0 * survivors_bar

    alive, first_year_bar = 1.0, bar.first_year_spawning[group] + spawning_bar
    for month in range(12):
        spawning = tables.spawning_since_new_year[group, month]
        mortality_bar -= month * alive * dot(weight_bar, spawning)
        add_to(year_class_bar[month], first_year_bar, tables.spawning_kg[group, month])
        alive *= survival

    for recruited in range(12):
        alive = 1.0
        for month in range(recruited, 13):
            grown = tables.recruits_grown[group, recruited, month]
            part = alive * dot(year_class_bar[month], grown)
            season_bar[recruited] += part
            mortality_bar -= (month - recruited) * season[recruited] * part
            alive *= survival
    return mortality_bar


@step
def carry_unfished(
    growth: Growth,
    matrix: int,
    year_class: np.ndarray,
    log_survival: float,
    recruits: float,
    new_year: np.ndarray,
    numbers: np.ndarray,
) -> None:
    """The numbers in a later month, from those at new year."""
    grow(growth, FORWARD, matrix, math.exp(log_survival), new_year, numbers, False)
    add_to(numbers, recruits, year_class)


@step
def reverse_carry_unfished(
    growth: Growth,
    matrix: int,
    year_class: np.ndarray,
    year_class_bar: np.ndarray,
    log_survival: float,
    recruits: float,
    new_year: np.ndarray,
    numbers_bar: np.ndarray,
    new_year_bar: np.ndarray,
    scratch: np.ndarray,
) -> tuple[float, float]:
    """Return the derivatives by the year's recruits and by the log of survival."""
    grow(growth, REVERSE, matrix, math.exp(log_survival), numbers_bar, scratch, False)
    add_to(new_year_bar, 1.0, scratch)
    add_to(year_class_bar, recruits, numbers_bar)
    return dot(numbers_bar, year_class), dot(scratch, new_year)
