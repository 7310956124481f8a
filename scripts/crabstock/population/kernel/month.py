"""One month of the population. The fit, equilibria, projections and simulation all step here."""

from typing import NamedTuple

import numpy as np

from crabstock.population.kernel.arrays import MONTH, MONTH_REVERSE, Growth, Life, Months
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.harvest_rates import reverse_solve_rates, solve_rates
from crabstock.population.kernel.lanes import LANES, load, spread, store, total
from crabstock.population.kernel.vectors import add_to, clear, dot, grow

KEPT, KILLED = 0, 1


class Conditions(NamedTuple):
    """What holds for every month of a run."""

    growth: Growth
    life: Life
    sexes: np.ndarray
    views: np.ndarray
    fleet_views: np.ndarray
    by_mortality: np.ndarray
    half_survival: float
    """exp(−M / 2)"""


@step
def step_month(given: Conditions, months: Months, t: int, recruits: float) -> tuple[float, float]:
    """Take the numbers at step t to t + 1. Return the spawning biomass, weighted for the month,
    and the penalty for catch that the stock could not supply."""
    life, month = given.life, t % 12
    months.recruits[t], mature_kg = recruits, 0.0
    for sex in given.sexes:
        add_to(months.numbers[sex, t], recruits, life.recruit_sizes[sex])
        mature_kg += dot(months.numbers[sex, t], life.mature_kg[sex])
    for fleet in range(len(given.by_mortality)):
        kept = given.views[given.fleet_views[t, fleet, KEPT]]
        biomass = 0.0
        for sex in given.sexes:
            biomass += dot(months.numbers[sex, t], kept[sex])
        months.exploitable[t, fleet] = given.half_survival * biomass
    penalty = solve_rates(months, t, given.by_mortality)

    survival = given.half_survival * given.half_survival
    for sex in given.sexes:
        start, between = months.numbers[sex, t], months.between[sex]
        end = months.numbers[sex, t + 1]
        if life.remove_after_growth:
            grow(given.growth, MONTH, sex, month, survival, start, between)
            remove(given, t, sex, months.rate[t], between, end)
        else:
            remove(given, t, sex, months.rate[t], start, between)
            grow(given.growth, MONTH, sex, month, survival, between, end)
    return life.spawning_fraction[month] * mature_kg, penalty


@step
def reverse_step_month(
    given: Conditions,
    months: Months,
    bar: Months,
    views_bar: np.ndarray,
    t: int,
    spawning_bar: float,
) -> tuple[float, float]:
    """Return the derivatives by the month's recruits and by natural mortality."""
    life, month = given.life, t % 12
    survival = given.half_survival * given.half_survival
    mortality_bar, rate = 0.0, months.rate[t]
    for sex in given.sexes:
        end_bar, between_bar = bar.numbers[sex, t + 1], bar.between[sex]
        # From here on end_bar's row holds the derivatives by the numbers at the start.
        if life.remove_after_growth:
            mortality_bar -= reverse_remove(given, months, bar, views_bar, t, sex, t + 1, end_bar)
            remove(given, t, sex, rate, end_bar, between_bar)
            grow(given.growth, MONTH_REVERSE, sex, month, survival, between_bar, end_bar)
        else:
            grow(given.growth, MONTH_REVERSE, sex, month, survival, end_bar, between_bar)
            remove(given, t, sex, rate, between_bar, end_bar)
            mortality_bar -= reverse_remove(given, months, bar, views_bar, t, sex, t, end_bar)
        add_to(bar.numbers[sex, t], 1.0, end_bar)
        clear(end_bar)

    reverse_solve_rates(months, bar, t, given.by_mortality)
    for fleet in range(len(given.by_mortality)):
        kept = given.fleet_views[t, fleet, KEPT]
        mortality_bar -= 0.5 * bar.exploitable[t, fleet] * months.exploitable[t, fleet]
        biomass_bar = given.half_survival * bar.exploitable[t, fleet]
        for sex in given.sexes:
            add_to(bar.numbers[sex, t], biomass_bar, given.views[kept, sex])
            add_to(views_bar[kept, sex], biomass_bar, months.numbers[sex, t])
    recruits_bar = 0.0
    mature_bar = life.spawning_fraction[month] * spawning_bar
    for sex in given.sexes:
        add_to(bar.numbers[sex, t], mature_bar, life.mature_kg[sex])
        recruits_bar += dot(bar.numbers[sex, t], life.recruit_sizes[sex])
    return recruits_bar, mortality_bar


@step
def remove(
    given: Conditions, t: int, sex: int, rate: np.ndarray, before: np.ndarray, after: np.ndarray
) -> None:
    """after = before × Π_f (1 − killed_f u_f)"""
    for fleet in range(len(rate)):
        killed, u = given.views[given.fleet_views[t, fleet, KILLED], sex], rate[fleet]
        for size in range(0, len(before), LANES):
            store(after, size, load(before, size) * (1.0 - u * load(killed, size)))
        before = after


@step
def reverse_remove(
    given: Conditions,
    months: Months,
    bar: Months,
    views_bar: np.ndarray,
    t: int,
    sex: int,
    beside: int,
    numbers_bar: np.ndarray,
) -> float:
    """On either side of the removal, numbers × numbers_bar is the derivative by log survival.
    Take it at the stored step `beside`, pass it on to the rates and views, and return its sum."""
    numbers, log_survival_bar = months.numbers[sex, beside], bar.between[sex]
    arrived_later = months.recruits[beside] if beside > t else 0.0
    running = spread(0.0)
    for size in range(0, len(numbers), LANES):
        present = load(numbers, size) - arrived_later * load(given.life.recruit_sizes[sex], size)
        store(log_survival_bar, size, present * load(numbers_bar, size))
        running += load(log_survival_bar, size)
    for fleet in range(len(given.by_mortality)):
        view, u = given.fleet_views[t, fleet, KILLED], months.rate[t, fleet]
        killed, killed_bar = given.views[view, sex], views_bar[view, sex]
        u_bar = spread(0.0)
        for size in range(0, len(numbers), LANES):
            survival_bar = load(log_survival_bar, size) / (1.0 - u * load(killed, size))
            u_bar -= survival_bar * load(killed, size)
            store(killed_bar, size, load(killed_bar, size) - u * survival_bar)
        bar.rate[t, fleet] += total(u_bar)
    return total(running)
