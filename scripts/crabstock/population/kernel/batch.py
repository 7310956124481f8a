"""Many stocks stepped side by side, under fishing that the caller sets."""

import math
from typing import NamedTuple

import numpy as np

from crabstock.population.kernel.arrays import (
    EMPTY,
    FORWARD,
    KEPT,
    KILLED,
    PRESENT,
    PRICED,
    STILL,
    WEIGHT,
    Life,
    Months,
    Schedule,
)
from crabstock.population.kernel.compiled import entry, step
from crabstock.population.kernel.conditions import Conditions, seen
from crabstock.population.kernel.equilibrium import solve_year
from crabstock.population.kernel.estimated_growth import write_matrices
from crabstock.population.kernel.harvest_rates import caught_share
from crabstock.population.kernel.lanes import LANES, load, spread, total
from crabstock.population.kernel.month import step_month
from crabstock.population.kernel.vectors import clear, copy


class Batch(NamedTuple):
    """The first axis of each array is the stock."""

    numbers: np.ndarray
    """(stocks, groups, sizes), before the month's recruits. Stepping updates it in place."""
    memory: np.ndarray
    recruits: np.ndarray
    """(stocks, steps, groups)"""
    fishing: np.ndarray
    """(stocks, steps, fleets): catch, or fishing mortality."""


class Outcome(NamedTuple):
    """What happened in each month. Arrays are (stocks, steps) or (stocks, steps, fleets)."""

    harvest_kg: np.ndarray
    """The weight kept."""
    priced_kg: np.ndarray
    """The same, with each size's weight times its relative price."""
    mortality: np.ndarray
    """F, or −log(1 − u)."""
    fleet_exploitable_kg: np.ndarray
    """Each fleet's mid-month B2, at the legal size of the time."""
    fleet_removed_kg: np.ndarray
    """The mid-month weight of the crabs that a fleet killed, at their size when removed."""
    exploitable_kg: np.ndarray
    """Mid-month B2 in the reference view."""
    spawning_kg: np.ndarray
    """The month's part of the spawning index."""

    @property
    def rate(self) -> np.ndarray:
        """The share of fully selected crabs that each fleet would take by itself."""
        return -np.expm1(-self.mortality)

    @property
    def removed_kg(self) -> np.ndarray:
        return self.fleet_removed_kg.sum(axis=-1)


@entry
def step_batch(
    life: Life,
    schedule: Schedule,
    reference: np.ndarray,
    batch: Batch,
    first_step: int,
    end_step: int,
    settles: bool,
    months: Months,
    outcome: Outcome,
) -> None:
    """Step each stock through some months, with `months` as working space. If it `settles`, it
    starts from the numbers that a year of these fishing mortalities would leave unchanged.
    `reference` has a row for each fished area: its view of exploitable biomass, and its fleet."""
    for stock in range(len(batch.numbers)):
        given, numbers = Conditions(life, schedule, batch.memory[stock], 0), batch.numbers[stock]
        write_matrices(life.growth, given.memory, schedule.transition[first_step:end_step])
        for t in range(first_step, end_step):
            for group in schedule.groups:
                months.recruits[t, group] = batch.recruits[stock, t, group]
            for fleet in range(len(schedule.by_mortality)):
                months.fishing[t, fleet] = batch.fishing[stock, t, fleet]
        for passes_left in range(int(settles), -1, -1):
            for group in schedule.groups:
                if passes_left:
                    clear(numbers[group])
                copy(numbers[group], months.numbers[group, first_step])
            for t in range(first_step, end_step):
                outcome.spawning_kg[stock, t], _ = step_month(given, months, t)
                if not passes_left:
                    record(given, months, t, reference, stock, outcome)
            for group in schedule.groups:
                copy(months.numbers[group, end_step], numbers[group])
            if passes_left:
                solve_year(given, months, FORWARD, numbers)


@step
def record(
    given: Conditions, months: Months, t: int, reference: np.ndarray, stock: int, outcome: Outcome
) -> None:
    schedule, escape = given.schedule, months.escape[t]
    for fleet in range(len(schedule.by_mortality)):
        kept_kg = seen(given, schedule.fleet_views[t, fleet, KEPT], months, t, True)
        outcome.fleet_exploitable_kg[stock, t, fleet] = kept_kg * escape[fleet]
        rate = months.rate[t, fleet]
        outcome.mortality[stock, t, fleet] = rate if months.is_instantaneous else -math.log1p(-rate)
        outcome.harvest_kg[stock, t, fleet] = kept_kg * caught_share(months, t, fleet)
        priced = schedule.fleet_views[t, fleet, PRICED]
        if priced != schedule.fleet_views[t, fleet, KEPT]:
            kept_kg = seen(given, priced, months, t, True)
        outcome.priced_kg[stock, t, fleet] = kept_kg * caught_share(months, t, fleet)
        outcome.fleet_removed_kg[stock, t, fleet] = 0.0
    outcome.exploitable_kg[stock, t] = 0.0
    for area in range(len(reference)):
        view, fleet = reference[area, 0], reference[area, 1]
        outcome.exploitable_kg[stock, t] += seen(given, view, months, t, True) * escape[fleet]
    if months.is_fished[t]:
        for group in schedule.groups:
            add_removals(given, months, t, group, outcome.fleet_removed_kg[stock, t])


@step
def add_removals(
    given: Conditions, months: Months, t: int, group: int, removed_kg: np.ndarray
) -> None:
    """A size class's dead are shared among the fleets by the rates at which each kills it."""
    schedule, memory, rate = given.schedule, given.memory, months.rate[t]
    late = given.life.remove_after_growth and schedule.transition[t] != STILL
    before = months.between[group, 0] if late else months.numbers[group, t]
    weight = schedule.views[schedule.month_views[t, WEIGHT], group]
    for size in range(months.reached[t, group] * months.is_instantaneous, len(before), LANES):
        alive, summed = spread(1.0), spread(1e-300)
        for fleet in range(len(rate)):
            killed = schedule.views[schedule.fleet_views[t, fleet, KILLED], group]
            if killed != EMPTY:
                alive *= 1.0 - rate[fleet] * load(memory, killed + size)
                summed += rate[fleet] * load(memory, killed + size)
        met = load(months.exposure[group, PRESENT], size)
        if not months.is_instantaneous:
            met = (1.0 - alive) / summed
        dead_kg = load(before, size) * load(memory, weight + size) * met
        for fleet in range(len(rate)):
            killed = schedule.views[schedule.fleet_views[t, fleet, KILLED], group]
            if killed != EMPTY:
                removed_kg[fleet] += rate[fleet] * total(dead_kg * load(memory, killed + size))
