"""One month of the population. The fit, equilibria, projections and simulation all step here."""

import numpy as np

from crabstock.population.kernel.arrays import (
    COUNTED,
    EMPTY,
    KILLED,
    MORTALITY,
    SPARED,
    SPAWNING,
    STILL,
    SURVIVAL,
    TOTAL,
    Months,
)
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.conditions import Conditions, reverse_seen, seen, takes_a_catch
from crabstock.population.kernel.exposure import expose_again
from crabstock.population.kernel.harvest_rates import reverse_solve_rates, solve_rates
from crabstock.population.kernel.lanes import LANES, add, load, spread, store, total
from crabstock.population.kernel.mortalities import reverse_solve_mortalities, solve_mortalities
from crabstock.population.kernel.routes import moult, reverse_moult
from crabstock.population.kernel.vectors import add_to, dot


@step
def step_month(given: Conditions, months: Months, t: int) -> tuple[float, float]:
    """Take the numbers at step t to t + 1. Return the spawning biomass, weighted for the month,
    and the penalty for catch that the stock could not supply."""
    life, schedule, numbers = given.life, given.schedule, months.numbers
    for group in schedule.groups:
        if months.recruits[t, group] != 0.0:
            sizes = given.memory[life.recruit_sizes[group] :][: numbers.shape[2]]
            add_to(numbers[group, t], months.recruits[t, group], sizes)
    spawning = life.spawning_fraction[t % 12]
    if spawning != 0.0:
        spawning *= seen(given, schedule.month_views[t, SPAWNING], months, t, False)
    for fleet in range(len(schedule.by_mortality)):
        if takes_a_catch(schedule, months, t, fleet):
            view = schedule.fleet_views[t, fleet, COUNTED]
            months.exploitable[t, fleet] = seen(given, view, months, t, False)
    penalty, months.is_fished[t] = 0.0, False
    if months.is_instantaneous and len(schedule.by_mortality):
        penalty = solve_mortalities(given, months, t)
    else:
        for area in range(len(schedule.first_fleet) - 1):
            first, end = schedule.first_fleet[area], schedule.first_fleet[area + 1]
            penalty += solve_rates(months, t, schedule.by_mortality, first, end)
    advance(given, months, t)
    return spawning, penalty


@step
def reverse_step_month(
    given: Conditions,
    months: Months,
    bar: Months,
    memory_bar: np.ndarray,
    t: int,
    spawning_bar: float,
) -> None:
    """Leave the derivatives by the month's recruits in `bar.recruits`."""
    life, schedule = given.life, given.schedule
    expose_again(given, months, t)
    reverse_advance(given, months, bar, memory_bar, t)
    if months.is_fished[t] and months.is_instantaneous:
        reverse_solve_mortalities(given, months, bar, memory_bar, t)
    elif months.is_fished[t]:
        for area in range(len(schedule.first_fleet) - 1):
            first, end = schedule.first_fleet[area], schedule.first_fleet[area + 1]
            reverse_solve_rates(months, bar, t, schedule.by_mortality, first, end)
        for fleet in range(len(schedule.by_mortality)):
            if takes_a_catch(schedule, months, t, fleet):
                view = schedule.fleet_views[t, fleet, COUNTED]
                seen_bar = bar.exploitable[t, fleet]
                reverse_seen(given, memory_bar, view, months, bar, t, False, seen_bar)
    mature_bar = life.spawning_fraction[t % 12] * spawning_bar
    if mature_bar != 0.0:
        view = schedule.month_views[t, SPAWNING]
        reverse_seen(given, memory_bar, view, months, bar, t, False, mature_bar)
    for group in schedule.groups:
        bar.recruits[t, group] = 0.0
        if months.recruits[t, group] != 0.0:
            row = life.recruit_sizes[group]
            bar.recruits[t, group] = dot(bar.numbers[group, t], given.memory[row:])
            if life.recruit_sizes_are_estimated:
                add_to(memory_bar[row:], months.recruits[t, group], bar.numbers[group, t])


@step
def advance(given: Conditions, months: Months, t: int) -> None:
    """Deaths, at the month's harvest rates or its exposure, and growth."""
    growth, groups, numbers = given.life.growth, given.schedule.groups, months.numbers
    memory, transition, first = given.memory, given.schedule.transition[t], given.first_size
    if transition == STILL:
        for group in groups:
            die(given, t, group, months, numbers[group, t], numbers[group, t + 1])
    elif given.life.remove_after_growth:
        moult(growth, memory, transition, groups, first, numbers, t, months.between, 0)
        for group in groups:
            die(given, t, group, months, months.between[group, 0], numbers[group, t + 1])
    else:
        for group in groups:
            die(given, t, group, months, numbers[group, t], months.survivors[group, t])
        moult(growth, memory, transition, groups, first, months.survivors, t, numbers, t + 1)


@step
def reverse_advance(
    given: Conditions, months: Months, bar: Months, memory_bar: np.ndarray, t: int
) -> None:
    groups, transition = given.schedule.groups, given.schedule.transition[t]
    late, first = transition != STILL and given.life.remove_after_growth, given.first_size
    early = transition != STILL and not late
    common = given.life.growth, given.memory, memory_bar, transition, groups, first
    if early:
        reverse_moult(*common, months.survivors, t, bar.between, 0, bar.numbers, t + 1, False)
    for group in groups:
        reverse_die(given, months, bar, memory_bar, t, group, early)
        if not late:
            add_to(bar.numbers[group, t][first:], 1.0, bar.between[group, 0][first:])
    if late:
        reverse_moult(*common, months.numbers, t, bar.numbers, t, bar.between, 0, True)


@step
def die(
    given: Conditions, t: int, group: int, months: Months, before: np.ndarray, after: np.ndarray
) -> None:
    """after = before × natural survival × the share spared: e^−Z, or Π_f (1 − killed_f u_f)."""
    schedule, memory = given.schedule, given.memory
    survival = schedule.views[schedule.month_views[t, SURVIVAL], group]
    for size in range(given.first_size, len(before), LANES):
        store(after, size, load(before, size) * load(memory, survival + size))
    if months.is_instantaneous:
        for size in range(months.reached[t, group], len(before), LANES):
            store(after, size, load(after, size) * load(months.exposure[group, SPARED], size))
        return
    for fleet in range(len(schedule.by_mortality) if months.is_fished[t] else 0):
        view, u = schedule.fleet_views[t, fleet, KILLED], months.rate[t, fleet]
        killed = schedule.views[view, group]
        if u != 0.0 and killed != EMPTY:
            first = max(schedule.first_size[view, group], given.first_size)
            for size in range(first, len(before), LANES):
                store(after, size, load(after, size) * (1.0 - u * load(memory, killed + size)))


@step
def reverse_die(
    given: Conditions,
    months: Months,
    bar: Months,
    memory_bar: np.ndarray,
    t: int,
    group: int,
    early: bool,
) -> None:
    """Leave the derivatives by the numbers before the deaths in `bar.between`, and clear the next
    month's. If the deaths came `early`, those by the survivors must be there already.

    Survivors × their derivatives is the derivative by log survival.
    """
    schedule, memory, views = given.schedule, given.memory, given.schedule.month_views[t]
    mortality, survival = (
        schedule.views[views[MORTALITY], group],
        schedule.views[views[SURVIVAL], group],
    )
    carried, log_survival_bar = bar.between[group, 0], bar.between[group, 1]
    end_bar, recruit_sizes = bar.numbers[group, t + 1], memory[given.life.recruit_sizes[group] :]
    if early:
        after, after_bar, arrived = months.survivors[group, t], carried, 0.0
    else:
        after, after_bar, arrived = (
            months.numbers[group, t + 1],
            end_bar,
            months.recruits[t + 1, group],
        )
    for size in range(given.first_size, len(after), LANES):
        survivors_bar = load(after_bar, size)
        survivors = load(after, size) - arrived * load(recruit_sizes, size)
        store(log_survival_bar, size, survivors * survivors_bar)
        store(carried, size, survivors_bar * load(memory, survival + size))
        store(end_bar, size, spread(0.0))
    if given.life.mortality_is_estimated:
        for size in range(given.first_size, len(after), LANES):
            add(memory_bar, mortality + size, -1.0 * load(log_survival_bar, size))
    if months.is_instantaneous:
        for size in range(months.reached[t, group], len(after), LANES):
            store(carried, size, load(carried, size) * load(months.exposure[group, SPARED], size))
            store(bar.exposure[group, TOTAL], size, -1.0 * load(log_survival_bar, size))
        return
    for fleet in range(len(schedule.by_mortality) if months.is_fished[t] else 0):
        view, u = schedule.fleet_views[t, fleet, KILLED], months.rate[t, fleet]
        killed = schedule.views[view, group]
        if u != 0.0 and killed != EMPTY:
            u_bar, first = spread(0.0), max(schedule.first_size[view, group], given.first_size)
            for size in range(first, len(after), LANES):
                share = load(memory, killed + size)
                store(carried, size, load(carried, size) * (1.0 - u * share))
                survival_bar = load(log_survival_bar, size) / (1.0 - u * share)
                u_bar -= survival_bar * share
                add(memory_bar, killed + size, -u * survival_bar)
            bar.rate[t, fleet] += total(u_bar)
