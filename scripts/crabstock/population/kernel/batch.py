"""Many stocks stepped side by side, under fishing that the caller sets."""

from typing import NamedTuple

import numpy as np

from crabstock.population.kernel.arrays import Growth, Life, Months
from crabstock.population.kernel.compiled import entry, step
from crabstock.population.kernel.harvest_rates import harvest_kg
from crabstock.population.kernel.month import Conditions, step_month
from crabstock.population.kernel.vectors import copy, dot


class Batch(NamedTuple):
    """The first axis of each array is the stock."""

    numbers: np.ndarray
    """(stocks, sexes, sizes), before the month's recruits. Stepping updates it in place."""
    views: np.ndarray
    half_survival: np.ndarray
    recruits: np.ndarray
    """(stocks, 12)"""
    fishing: np.ndarray
    """(stocks, 12, fleets): catch in kg, or fishing mortality."""


class Outcome(NamedTuple):
    """What happened in each month of a year. Arrays are (stocks, 12) or (stocks, 12, fleets)."""

    harvest_kg: np.ndarray
    rate: np.ndarray
    fleet_exploitable_kg: np.ndarray
    """Each fleet's mid-month B2, at the legal size of the time."""
    exploitable_kg: np.ndarray
    """Mid-month B2 in the reference view."""
    spawning_kg: np.ndarray
    """The month's part of the spawning index."""
    removed_kg: np.ndarray


@entry
def step_batch(
    growth: Growth,
    life: Life,
    sexes: np.ndarray,
    fleet_views: np.ndarray,
    by_mortality: np.ndarray,
    reference_view: int,
    batch: Batch,
    first_month: int,
    end_month: int,
    months: Months,
    outcome: Outcome,
) -> None:
    """Step each stock through some months of a year, with `months` as working space."""
    for stock in range(len(batch.numbers)):
        views, half_survival = batch.views[stock], batch.half_survival[stock]
        given = Conditions(growth, life, sexes, views, fleet_views, by_mortality, half_survival)
        for sex in sexes:
            copy(batch.numbers[stock, sex], months.numbers[sex, first_month])
        for t in range(first_month, end_month):
            for fleet in range(len(by_mortality)):
                months.fishing[t, fleet] = batch.fishing[stock, t, fleet]
            outcome.spawning_kg[stock, t], _ = step_month(
                given, months, t, batch.recruits[stock, t]
            )
            for fleet in range(len(by_mortality)):
                mid_month = months.exploitable[t, fleet] * months.escape[t]
                outcome.fleet_exploitable_kg[stock, t, fleet] = mid_month
                outcome.rate[stock, t, fleet] = months.rate[t, fleet]
                outcome.harvest_kg[stock, t, fleet] = harvest_kg(months, t, fleet)
            reference = 0.0
            for sex in sexes:
                reference += dot(months.numbers[sex, t], views[reference_view, sex])
            outcome.exploitable_kg[stock, t] = half_survival * reference * months.escape[t]
            outcome.removed_kg[stock, t] = removed_kg(given, months, t)
        for sex in sexes:
            copy(months.numbers[sex, end_month], batch.numbers[stock, sex])


@step
def removed_kg(given: Conditions, months: Months, t: int) -> float:
    """The mid-month weight of the crabs that fishing killed, at their size when removed."""
    late = given.life.remove_after_growth
    removed = 0.0
    for sex in given.sexes:
        before = months.between[sex] if late else months.numbers[sex, t]
        after = months.numbers[sex, t + 1] if late else months.between[sex]
        removed += dot(before, given.life.weight_kg[sex]) - dot(after, given.life.weight_kg[sex])
    # Growth applies the whole month's natural mortality.
    return removed / given.half_survival if late else removed * given.half_survival
