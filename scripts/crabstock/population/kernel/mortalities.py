"""Each fleet's instantaneous F, solved from Baranov's equation for its catch.

C_f = F_f g_f, where g_f = Σ N counted_f φ(Z) falls as any fleet's F rises. Newton's method solves
asked_f g_f = C_f, with F a smoothly bounded function of what is asked.
"""

import math

import numpy as np

from crabstock.population.kernel.arrays import COUNTED, EMPTY, FALL, TOTAL, Months
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.conditions import Conditions, reverse_seen, seen, takes_a_catch
from crabstock.population.kernel.exposure import (
    by_mortality,
    expose,
    find_reach,
    killed_row,
    reverse_expose,
    reverse_write_during,
    sum_mortalities,
    write_during,
)
from crabstock.population.kernel.harvest_rates import SHORTFALL_WEIGHT, TINY_KG
from crabstock.population.kernel.lanes import LANES, load, spread, total

HIGHEST_F = 25.0
"""A month's F up to this is taken as asked. Above it, F bends smoothly toward twice as much."""
TOLERANCE = 2e-10
"""On the square of the last relative step, times F. What is left is under half of that."""
MOST_STEPS = 200
MOST_GROWTH = 3.0
LIGHT = 0.5


@step
def bounded(asked: float) -> float:
    return asked if asked <= HIGHEST_F else HIGHEST_F * (1.0 + math.tanh(asked / HIGHEST_F - 1.0))


@step
def rise(months: Months, t: int, fleet: int) -> float:
    """dF / d log asked"""
    past = max(months.rate[t, fleet] / HIGHEST_F - 1.0, 0.0)
    return months.asked[t, fleet] * (1.0 - past * past)


@step
def list_catching(given: Conditions, months: Months, t: int) -> int:
    count = 0
    for fleet in range(len(given.schedule.by_mortality)):
        if takes_a_catch(given.schedule, months, t, fleet):
            months.catching[count] = fleet
            count += 1
    return count


@stage
def solve_mortalities(given: Conditions, months: Months, t: int) -> float:
    """Set the month's F, exposure and mean numbers. Return the penalty for any shortfall."""
    asked, rate, equations = months.asked[t], months.rate[t], months.equations
    count, penalty = list_catching(given, months, t), 0.0
    start(given, months, t, count)
    is_solved = count == 0
    for _ in range(MOST_STEPS if months.is_fished[t] else 0):
        expose(given, months, t)
        write_during(given, months, t)
        if is_solved:
            break
        linearise(given, months, t, count, False)
        for i in range(count):
            fleet = months.catching[i]
            equations[i, count] = (
                months.fishing[t, fleet] / (asked[fleet] * equations[i, count + 1]) - 1.0
            )
        eliminate(equations, count)
        change, summed = 0.0, 0.0
        for i in range(count):
            fleet, growth = months.catching[i], min(equations[i, count], MOST_GROWTH)
            asked[fleet] = max(asked[fleet] * (1.0 + growth), least_f(months, t, fleet))
            rate[fleet] = bounded(asked[fleet])
            change, summed = max(change, growth * growth), summed + rate[fleet]
        is_solved = not change * summed > TOLERANCE
    for i in range(count):
        fleet = months.catching[i]
        if asked[fleet] > HIGHEST_F:
            penalty += SHORTFALL_WEIGHT * math.log(asked[fleet] / rate[fleet]) ** 2
    return penalty


@step
def least_f(months: Months, t: int, fleet: int) -> float:
    """What the catch would need if fishing did not thin the stock."""
    return months.fishing[t, fleet] / (months.exploitable[t, fleet] + TINY_KG)


@step
def start(given: Conditions, months: Months, t: int, count: int) -> None:
    """A light catch starts from the series for F, at the mean Z of the crabs that it counts."""
    schedule, asked, rate = given.schedule, months.asked[t], months.rate[t]
    for fleet in range(len(schedule.by_mortality)):
        asked[fleet], rate[fleet] = 0.0, months.fishing[t, fleet]
        months.root[t, fleet] = months.escape[t, fleet] = 1.0
        months.is_fished[t] |= months.fishing[t, fleet] != 0.0
    for i in range(count):
        fleet = months.catching[i]
        asked[fleet] = rate[fleet] = least_f(months, t, fleet)
    find_reach(given, months, t)
    for group in schedule.groups:
        sum_mortalities(given, months, t, group)
    for i in range(count):
        fleet, running = months.catching[i], spread(0.0)
        for group in schedule.groups:
            counted = schedule.views[schedule.fleet_views[t, fleet, COUNTED], group]
            numbers, z = months.numbers[group, t], months.exposure[group, TOTAL]
            for size in range(months.reached[t, group], len(z) if counted != EMPTY else 0, LANES):
                running += load(numbers, size) * load(given.memory, counted + size) * load(z, size)
        mean = total(running) / (months.exploitable[t, fleet] + TINY_KG)
        if mean < LIGHT:
            asked[fleet] *= 1.0 + mean * (1 / 2 + mean * (1 / 3 + mean * (1 / 4 + mean / 5)))
        rate[fleet] = bounded(asked[fleet])


@step
def linearise(given: Conditions, months: Months, t: int, count: int, transposed: bool) -> None:
    """Write d log(asked_f g_f) / d log asked_h, then leave a column, and then write g."""
    schedule, equations = given.schedule, months.equations
    for i in range(count):
        view = schedule.fleet_views[t, months.catching[i], COUNTED]
        equations[i, count + 1] = seen(given, view, months, t, True) + TINY_KG
        scale = 1.0 / equations[i, count + 1]
        for j in range(count):
            other, running = months.catching[j], spread(0.0)
            for group in schedule.groups:
                counted, fall = schedule.views[view, group], months.exposure[group, FALL]
                killed = killed_row(given, t, other, group)
                end = len(fall) if counted != EMPTY and killed != EMPTY else 0
                for size in range(months.reached[t, group], end, LANES):
                    met = load(given.memory, counted + size) * load(given.memory, killed + size)
                    running += met * load(fall, size)
            entry = (i == j) + total(running) * scale * rise(months, t, other)
            equations[j if transposed else i, i if transposed else j] = entry


@step
def eliminate(equations: np.ndarray, count: int) -> None:
    """Replace the right-hand side with the solution. The diagonal dominates, so needs no pivots.
    It is zero to rounding only where a fleet has left no crabs."""
    for pivot in range(count):
        scale = 1.0 / max(equations[pivot, pivot], 1e-14)
        for column in range(pivot + 1, count + 1):
            equations[pivot, column] *= scale
        for row in range(count):
            for column in range(pivot + 1, count + 1 if row != pivot else 0):
                equations[row, column] -= equations[row, pivot] * equations[pivot, column]


@stage
def reverse_solve_mortalities(
    given: Conditions, months: Months, bar: Months, memory_bar: np.ndarray, t: int
) -> None:
    """Differentiate the solution, not the iteration. With p the direct derivatives by log asked,
    the transposed equations give λ, those by log C. Those by log g are −λ."""
    schedule, equations, count = given.schedule, months.equations, list_catching(given, months, t)
    reverse_write_during(given, months, bar, t)
    linearise(given, months, t, count, True)
    for i in range(count):
        fleet = months.catching[i]
        asked, f, slope = months.asked[t, fleet], months.rate[t, fleet], rise(months, t, fleet)
        equations[i, count] = (
            bar.rate[t, fleet] + by_mortality(given, months, bar, t, fleet)
        ) * slope
        if asked > HIGHEST_F:
            equations[i, count] += 2.0 * SHORTFALL_WEIGHT * math.log(asked / f) * (1.0 - slope / f)
    eliminate(equations, count)
    for i in range(count):
        fleet = months.catching[i]
        bar.fishing[t, fleet] = equations[i, count] / months.fishing[t, fleet]
        view, seen_bar = schedule.fleet_views[t, fleet, COUNTED], -equations[i, count]
        seen_bar /= equations[i, count + 1]
        reverse_seen(given, memory_bar, view, months, bar, t, True, seen_bar)
    reverse_write_during(given, months, bar, t)
    reverse_expose(given, months, bar, memory_bar, t)
    for fleet in range(len(schedule.by_mortality)):
        if schedule.by_mortality[fleet] and months.rate[t, fleet] != 0.0:
            bar.fishing[t, fleet] = bar.rate[t, fleet] + by_mortality(given, months, bar, t, fleet)
