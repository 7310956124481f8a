"""One year of the population, and the unfished equilibrium from which it starts."""

import numpy as np

from crabstock.population.kernel.arrays import FORWARD, REVERSE, Months
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.conditions import Conditions
from crabstock.population.kernel.equilibrium import solve_year
from crabstock.population.kernel.month import reverse_step_month, step_month
from crabstock.population.kernel.vectors import clear, copy


@stage
def step_year(
    given: Conditions, months: Months, year: int, recruits: np.ndarray, season: np.ndarray
) -> tuple[float, float]:
    """Return the spawning index, and the penalty for catch that could not be supplied."""
    spawning, penalty = 0.0, 0.0
    for month in range(12):
        t = 12 * year + month
        for group in given.schedule.groups:
            months.recruits[t, group] = recruits[group] * season[12 * group + month]
        month_spawning, month_penalty = step_month(given, months, t)
        spawning += month_spawning
        penalty += month_penalty
    return spawning, penalty


@stage
def reverse_step_year(
    given: Conditions,
    months: Months,
    bar: Months,
    memory_bar: np.ndarray,
    year: int,
    recruits: np.ndarray,
    recruits_bar: np.ndarray,
    season_row: int,
    spawning_bar: float,
) -> None:
    for month in range(11, -1, -1):
        t = 12 * year + month
        reverse_step_month(given, months, bar, memory_bar, t, spawning_bar)
        for group in given.schedule.groups:
            share = season_row + 12 * group + month
            recruits_bar[group] += bar.recruits[t, group] * given.memory[share]
            memory_bar[share] += bar.recruits[t, group] * recruits[group]


@step
def settle(given: Conditions, months: Months, recruits: np.ndarray, season: np.ndarray) -> float:
    """Fill `months` with the year that repeats itself, and return its spawning index."""
    numbers, groups = given.life.settling.numbers, given.schedule.groups
    for group in groups:
        clear(months.numbers[group, 0])
    step_year(given, months, 0, recruits, season)
    for group in groups:
        copy(months.numbers[group, 12], numbers[group])
    solve_year(given, months, FORWARD, numbers)
    for group in groups:
        copy(numbers[group], months.numbers[group, 0])
    spawning: float = step_year(given, months, 0, recruits, season)[0]
    return spawning


@step
def reverse_settle(
    given: Conditions,
    months: Months,
    bar: Months,
    memory_bar: np.ndarray,
    recruits_row: int,
    season_row: int,
    spawning_bar: float,
) -> None:
    """The first pass back through the year is for its own results, and the second for all that
    its starting numbers owe to the years before."""
    numbers_bar, groups = given.life.settling.numbers, given.schedule.groups
    recruits, recruits_bar = given.memory[recruits_row:], memory_bar[recruits_row:]
    reverse_step_year(
        given, months, bar, memory_bar, 0, recruits, recruits_bar, season_row, spawning_bar
    )
    for group in groups:
        copy(bar.numbers[group, 0], numbers_bar[group])
        clear(bar.numbers[group, 0])
    solve_year(given, months, REVERSE, numbers_bar)
    for group in groups:
        copy(numbers_bar[group], bar.numbers[group, 12])
    reverse_step_year(given, months, bar, memory_bar, 0, recruits, recruits_bar, season_row, 0.0)
    for group in groups:
        clear(bar.numbers[group, 0])
