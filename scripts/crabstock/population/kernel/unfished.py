"""Crabs that only natural mortality removes.

Their numbers are linear in recruitment. So the unfished equilibrium is one triangular solve, and a
sex that is never fished is stepped a year at a time, with no approximation.
"""

import math

import numpy as np

from crabstock.population.kernel.arrays import (
    SINCE_NEW_YEAR,
    SINCE_NEW_YEAR_REVERSE,
    Derived,
    Growth,
    Life,
    Unfished,
)
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.vectors import add_to, clear, copy, dot, grow


@step
def settle_unfished(
    tables: Unfished, life: Life, mortality: float, sex: int, derived: Derived
) -> float:
    """Fill a sex's unfished arrays, and return its spawning index per recruit at equilibrium."""
    survival = math.exp(-mortality)
    year_class, weight = derived.year_class[sex], derived.spawning_weight[sex]
    for month in range(13):
        clear(year_class[month])
    for recruited in range(12):
        alive = derived.season[recruited]
        for month in range(recruited, 13):
            add_to(year_class[month], alive, tables.recruits_grown[sex, recruited, month])
            alive *= survival

    clear(weight)
    alive, first_year = 1.0, 0.0
    for month in range(12):
        add_to(weight, alive, tables.mature_kg_by_month[sex, month])
        first_year += life.spawning_fraction[month] * dot(year_class[month], life.mature_kg[sex])
        alive *= survival
    derived.spawning_per_recruit[sex] = first_year

    # numbers = alive × growth × numbers + year class, and crabs never shrink.
    numbers, growth = derived.equilibrium[sex], tables.annual_growth[sex]
    copy(year_class[12], numbers)
    for size in range(len(numbers)):
        settled = numbers[size] / (1.0 - alive * growth[size, size])
        add_to(numbers, alive * settled, growth[size])
        numbers[size] = settled
    return dot(weight, numbers) + first_year


@step
def reverse_settle_unfished(
    tables: Unfished,
    life: Life,
    mortality: float,
    sex: int,
    derived: Derived,
    bar: Derived,
    spawning_bar: float,
) -> float:
    """Return the derivative by natural mortality."""
    survival, alive = math.exp(-mortality), math.exp(-12.0 * mortality)
    numbers, growth = derived.equilibrium[sex], tables.annual_growth[sex]
    numbers_bar, weight_bar = bar.equilibrium[sex], bar.spawning_weight[sex]
    year_class_bar = bar.year_class[sex]
    add_to(numbers_bar, spawning_bar, derived.spawning_weight[sex])
    add_to(weight_bar, spawning_bar, numbers)
    for size in range(len(numbers) - 1, -1, -1):
        own = numbers_bar[size]
        numbers_bar[size] = 0.0
        from_larger = alive * dot(growth[size], numbers_bar)
        numbers_bar[size] = (own + from_larger) / (1.0 - alive * growth[size, size])
    add_to(year_class_bar[12], 1.0, numbers_bar)
    survivors_bar = dot(numbers_bar, numbers) - dot(numbers_bar, derived.year_class[sex, 12])
    mortality_bar = -12.0 * survivors_bar

    alive, first_year_bar = 1.0, bar.spawning_per_recruit[sex] + spawning_bar
    for month in range(12):
        mortality_bar -= month * alive * dot(weight_bar, tables.mature_kg_by_month[sex, month])
        mature_bar = first_year_bar * life.spawning_fraction[month]
        add_to(year_class_bar[month], mature_bar, life.mature_kg[sex])
        alive *= survival

    for recruited in range(12):
        alive = 1.0
        for month in range(recruited, 13):
            part = alive * dot(year_class_bar[month], tables.recruits_grown[sex, recruited, month])
            bar.season[recruited] += part
            mortality_bar -= (month - recruited) * derived.season[recruited] * part
            alive *= survival
    return mortality_bar


@step
def carry_unfished(
    growth: Growth,
    derived: Derived,
    mortality: float,
    sex: int,
    month: int,
    recruits: float,
    new_year: np.ndarray,
    numbers: np.ndarray,
) -> None:
    """The numbers in a month, or for month 12 at next new year, from those at new year."""
    grow(growth, SINCE_NEW_YEAR, sex, month, math.exp(-mortality * month), new_year, numbers)
    add_to(numbers, recruits, derived.year_class[sex, month])


@step
def reverse_carry_unfished(
    growth: Growth,
    derived: Derived,
    bar: Derived,
    mortality: float,
    sex: int,
    month: int,
    recruits: float,
    new_year: np.ndarray,
    numbers_bar: np.ndarray,
    new_year_bar: np.ndarray,
    scratch: np.ndarray,
) -> tuple[float, float]:
    """Return the derivatives by the year's recruits and by natural mortality."""
    alive = math.exp(-mortality * month)
    grow(growth, SINCE_NEW_YEAR_REVERSE, sex, month, alive, numbers_bar, scratch)
    add_to(new_year_bar, 1.0, scratch)
    add_to(bar.year_class[sex, month], recruits, numbers_bar)
    return dot(numbers_bar, derived.year_class[sex, month]), -month * dot(scratch, new_year)
