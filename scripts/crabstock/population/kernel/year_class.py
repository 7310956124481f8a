"""A shortcut for a sex that is never fished, and whose biology never changes.

All its year classes then lead the same life. If that life is shorter than the model's span, one of
them is stepped, and the sex's numbers in any month are a sum over its ages.
"""

import math

import numpy as np

from crabstock.population.kernel.arrays import MORTALITY, Model, Run
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.conditions import Conditions
from crabstock.population.kernel.lanes import LANES, add, load, spread, store, total
from crabstock.population.kernel.vectors import clear
from crabstock.population.kernel.year import reverse_step_year, step_year

FORGOTTEN = 23.0
"""A year class is followed until natural mortality has left e^−this of it."""
OUTGROWN = 1e-14
"""Small classes that hold less than this share of its recruits are taken as empty."""


@step
def ages_followed(model: Model, run: Run) -> int:
    """Zero if the shortcut does not apply."""
    schedule, least = model.timeline.unfished, np.inf
    for group in schedule.groups:
        row = schedule.views[schedule.month_views[0, MORTALITY], group]
        for size in range(model.life.growth.matrices.classes):
            least = min(least, run.memory[row + size])
    # The last of its recruits can arrive at the end of its first year.
    years = 1.0 + FORGOTTEN / (12.0 * least)
    return math.ceil(years) if 1.0 < years <= len(run.year_class.spawning) else 0


@step
def at_age(model: Model, run: Run, age: int) -> Conditions:
    return Conditions(
        model.life, model.timeline.unfished, run.memory, run.year_class.first_size[age]
    )


@step
def follow(model: Model, run: Run, ages: int) -> float:
    """Return the sex's unfished spawning index."""
    own, groups, spawning = run.year_class, model.timeline.unfished.groups, 0.0
    season, recruits = run.memory[model.rows.season :], run.memory[model.rows.unfished_recruits :]
    for group in groups:
        clear(own.months.numbers[group, 0])
    for age in range(ages):
        if age:
            least = OUTGROWN * of_the_sex(model, recruits)
            own.first_size[age] = first_held(
                own.months.numbers, groups, 12 * age, own.first_size[age - 1], least
            )
        arriving = own.no_recruits if age else recruits
        own.spawning[age], _ = step_year(at_age(model, run, age), own.months, age, arriving, season)
        own.strength[age] = 1.0
        spawning += own.spawning[age]
    return spawning


@step
def first_held(numbers: np.ndarray, groups: np.ndarray, t: int, first: int, least: float) -> int:
    """The start of the first block that holds more than `least`."""
    for size in range(first, numbers.shape[2], LANES):
        for group in groups:
            if not total(load(numbers[group, t], size)) < least:
                return size
    return int(numbers.shape[2])


@step
def reverse_follow(model: Model, run: Run, bar: Run, ages: int) -> None:
    own, own_bar, rows = run.year_class, bar.year_class, model.rows
    for age in range(ages - 1, -1, -1):
        reverse_step_year(
            at_age(model, run, age),
            own.months,
            own_bar.months,
            bar.memory,
            age,
            own.no_recruits if age else run.memory[rows.unfished_recruits :],
            own_bar.no_recruits if age else bar.memory[rows.unfished_recruits :],
            rows.season,
            own_bar.spawning[age] + bar.annual.spawning[0],
        )
    for group in model.timeline.unfished.groups:
        clear(own_bar.months.numbers[group, 0])


@step
def of_the_sex(model: Model, by_group: np.ndarray) -> float:
    recruits = 0.0
    for group in model.timeline.unfished.groups:
        recruits += by_group[group]
    return recruits


@step
def add_year_class(model: Model, run: Run, ages: int, year: int) -> float:
    """Return the sex's part of the year's spawning index."""
    own, spawning = run.year_class, 0.0
    usual = of_the_sex(model, run.memory[model.rows.unfished_recruits :])
    own.strength[ages + year] = of_the_sex(model, run.annual.recruits[year]) / usual
    for age in range(ages):
        spawning += own.strength[ages + year - age] * own.spawning[age]
    return spawning


@step
def reverse_add_year_class(model: Model, run: Run, bar: Run, ages: int, year: int) -> None:
    own, own_bar, spawning_bar = run.year_class, bar.year_class, bar.annual.spawning[year + 1]
    for age in range(ages):
        own_bar.strength[ages + year - age] += spawning_bar * own.spawning[age]
        own_bar.spawning[age] += spawning_bar * own.strength[ages + year - age]
    row = model.rows.unfished_recruits
    recruits_bar = own_bar.strength[ages + year] / of_the_sex(model, run.memory[row:])
    for group in model.timeline.unfished.groups:
        bar.annual.recruits[year, group] += recruits_bar
        bar.memory[row + group] -= recruits_bar * own.strength[ages + year]


@step
def sum_ages(model: Model, run: Run, ages: int) -> None:
    """The sex's numbers, in the months that are observed."""
    own, sizes = run.year_class, run.months.numbers.shape[2]
    for group in model.timeline.unfished.groups:
        aged, reaching = own.months.numbers[group], 0
        for size in range(0, sizes, LANES):
            while reaching < ages and own.first_size[reaching] <= size:
                reaching += 1
            for t in model.timeline.observed:
                summed, month, born = spread(0.0), t % 12, ages + t // 12
                for age in range(reaching):
                    summed += own.strength[born - age] * load(aged[12 * age + month], size)
                store(run.months.numbers[group, t], size, summed)


@step
def reverse_sum_ages(model: Model, run: Run, bar: Run, ages: int) -> None:
    own, own_bar, sizes = run.year_class, bar.year_class, run.months.numbers.shape[2]
    for group in model.timeline.unfished.groups:
        aged, aged_bar, reaching = own.months.numbers[group], own_bar.months.numbers[group], 0
        for size in range(0, sizes, LANES):
            while reaching < ages and own.first_size[reaching] <= size:
                reaching += 1
            for t in model.timeline.observed:
                summed_bar, month, born = (
                    load(bar.months.numbers[group, t], size),
                    t % 12,
                    ages + t // 12,
                )
                store(bar.months.numbers[group, t], size, spread(0.0))
                for age in range(reaching):
                    add(aged_bar[12 * age + month], size, own.strength[born - age] * summed_bar)
                    add(
                        own_bar.parts,
                        (born - age) * LANES,
                        load(aged[12 * age + month], size) * summed_bar,
                    )
    for born in range(len(own.strength)):
        own_bar.strength[born] += total(load(own_bar.parts, born * LANES))
