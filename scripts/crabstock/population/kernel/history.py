"""A whole run: from the starting state, through any warm-up, to the last month with data."""

from crabstock.population.kernel import year_class
from crabstock.population.kernel.arrays import ABSENT, Model, Run
from crabstock.population.kernel.compiled import entry, step
from crabstock.population.kernel.conditions import Conditions
from crabstock.population.kernel.estimated_growth import reverse_write_matrices, write_matrices
from crabstock.population.kernel.program import derive, reverse_derive
from crabstock.population.kernel.vectors import add_to, clear, copy
from crabstock.population.kernel.year import reverse_settle, reverse_step_year, settle, step_year


@entry
def run_history(model: Model, run: Run, operations: int) -> float:
    """Fill `run` from `run.values`. Return the penalty for catch that could not be supplied."""
    derive(model.program, operations, run.memory)
    write_matrices(model.life.growth, run.memory, model.timeline.transitions)
    ages = year_class.ages_followed(model, run)
    given, spawning = conditions(model, run, ages), run.annual.spawning
    penalty, spawning[0] = 0.0, 1.0
    if model.timeline.needs_equilibrium:
        usual, season = run.memory[model.rows.unfished_recruits :], run.memory[model.rows.season :]
        spawning[0] = settle(opening(model, run, ages), run.settled, usual, season)
    if ages:
        spawning[0] += year_class.follow(model, run, ages)
    start(model, given, run)
    for year in range(len(run.annual.recruits)):
        recruit(model, run, year)
        recruits, season = run.annual.recruits[year], run.memory[model.rows.yearly_season[year] :]
        spawning[year + 1], shortfall = step_year(given, run.months, year, recruits, season)
        penalty += shortfall
        if ages:
            spawning[year + 1] += year_class.add_year_class(model, run, ages, year)
    if ages:
        year_class.sum_ages(model, run, ages)
    return penalty


@step
def reverse_run_history(model: Model, run: Run, bar: Run) -> None:
    """Carry the derivatives in `bar`, and those of the penalty, back to `bar.values`."""
    ages, rows = year_class.ages_followed(model, run), model.rows
    given = conditions(model, run, ages)
    if ages:
        year_class.reverse_sum_ages(model, run, bar, ages)
    for year in range(len(run.annual.recruits) - 1, -1, -1):
        if ages:
            year_class.reverse_add_year_class(model, run, bar, ages, year)
        reverse_step_year(
            given,
            run.months,
            bar.months,
            bar.memory,
            year,
            run.annual.recruits[year],
            bar.annual.recruits[year],
            rows.yearly_season[year],
            bar.annual.spawning[year + 1],
        )
        reverse_recruit(model, run, bar, year)
    reverse_start(model, given, bar)
    if ages:
        year_class.reverse_follow(model, run, bar, ages)
    if model.timeline.needs_equilibrium:
        reverse_settle(
            opening(model, run, ages),
            run.settled,
            bar.settled,
            bar.memory,
            rows.unfished_recruits,
            rows.season,
            bar.annual.spawning[0],
        )
    reverse_write_matrices(model.life.growth, run.memory, bar.memory)
    reverse_derive(model.program, model.program.fitted, run.memory, bar.memory)


@step
def conditions(model: Model, run: Run, ages_followed: int) -> Conditions:
    """For the groups that are stepped through every month."""
    schedule = model.timeline.fished if ages_followed else model.timeline.schedule
    return Conditions(model.life, schedule, run.memory, 0)


@step
def opening(model: Model, run: Run, ages_followed: int) -> Conditions:
    schedule = model.timeline.fished_opening if ages_followed else model.timeline.opening
    return Conditions(model.life, schedule, run.memory, 0)


@step
def start(model: Model, given: Conditions, run: Run) -> None:
    """Set the first month's numbers, and every month's fishing."""
    timeline, rows = model.timeline, model.rows
    for group in given.schedule.groups:
        numbers = run.months.numbers[group, 0]
        if rows.start_view == ABSENT:
            copy(run.settled.numbers[group, 12], numbers)
        else:
            copy(
                run.memory[given.schedule.views[rows.start_view, group] :][: len(numbers)], numbers
            )
    steps, fleets = timeline.fishing.shape
    for year in range(steps // 12):
        for fleet in range(fleets):
            scale = run.memory[rows.fishing_scale + year * fleets + fleet]
            for t in range(12 * year, 12 * year + 12):
                run.months.fishing[t, fleet] = scale * timeline.fishing[t, fleet]


@step
def reverse_start(model: Model, given: Conditions, bar: Run) -> None:
    timeline, rows = model.timeline, model.rows
    for group in given.schedule.groups:
        numbers_bar = bar.months.numbers[group, 0]
        if rows.start_view == ABSENT:
            copy(numbers_bar, bar.settled.numbers[group, 12])
        else:
            add_to(bar.memory[given.schedule.views[rows.start_view, group] :], 1.0, numbers_bar)
        clear(numbers_bar)
    steps, fleets = timeline.fishing.shape
    for year in range(steps // 12):
        for fleet in range(fleets):
            scale_bar = 0.0
            for t in range(12 * year, 12 * year + 12):
                scale_bar += bar.months.fishing[t, fleet] * timeline.fishing[t, fleet]
            bar.memory[rows.fishing_scale + year * fleets + fleet] += scale_bar


@step
def beverton_holt(spawning_ratio: float, inverse_compensation: float) -> float:
    """R / R0"""
    return spawning_ratio / (inverse_compensation + (1.0 - inverse_compensation) * spawning_ratio)


@step
def expected_share(model: Model, run: Run, year: int) -> float:
    inverse, spawning = run.memory[model.rows.inverse_compensation + year], run.annual.spawning
    return beverton_holt(spawning[year] / spawning[0], inverse) if inverse != 0.0 else 1.0


@step
def recruit(model: Model, run: Run, year: int) -> None:
    recruits, expected = run.annual.recruits[year], expected_share(model, run, year)
    for group in range(len(recruits)):
        scale = run.memory[model.rows.recruit_scale + year * len(recruits) + group]
        recruits[group] = expected * scale


@step
def reverse_recruit(model: Model, run: Run, bar: Run, year: int) -> None:
    recruits, expected = run.annual.recruits[year], expected_share(model, run, year)
    log_bar = 0.0
    for group in range(len(recruits)):
        recruits_bar = bar.annual.recruits[year, group]
        place = model.rows.recruit_scale + year * len(recruits) + group
        bar.memory[place] += expected * recruits_bar
        log_bar += recruits_bar * recruits[group]
    inverse, spawning = run.memory[model.rows.inverse_compensation + year], run.annual.spawning
    if inverse != 0.0:
        ratio = spawning[year] / spawning[0]
        scale = log_bar / (inverse + (1.0 - inverse) * ratio)
        bar.annual.spawning[year] += scale * inverse / spawning[year]
        bar.annual.spawning[0] -= scale * inverse / spawning[0]
        bar.memory[model.rows.inverse_compensation + year] += scale * (ratio - 1.0)
