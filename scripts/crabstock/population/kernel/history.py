"""A whole run: from the starting state, through any warm-up, to the last month with data."""

from crabstock.population.kernel.arrays import ABSENT, Model, Run
from crabstock.population.kernel.compiled import entry, step
from crabstock.population.kernel.lanes import LANES, add, load, spread, store
from crabstock.population.kernel.program import derive, reverse_derive
from crabstock.population.kernel.unfished import carry_unfished, reverse_carry_unfished
from crabstock.population.kernel.vectors import add_to, clear, copy, dot
from crabstock.population.kernel.year import (
    conditions,
    mortality_row,
    reverse_settle,
    reverse_step_year,
    settle,
    step_year,
)


@entry
def run_history(model: Model, run: Run, operations: int) -> float:
    """Fill `run` from `run.values`. Return the penalty for catch that could not be supplied."""
    derive(model.program, operations, run.memory)
    settle(model, run)
    start(model, run)
    season, penalty = run.memory[model.rows.season :], 0.0
    for year in range(len(run.annual.recruits)):
        recruit(model, run, year)
        recruits = run.annual.recruits[year]
        spawning, shortfall = step_year(conditions(model, run), run.months, year, recruits, season)
        run.annual.spawning[year + 1] = spawning + step_yearly_groups(model, run, year)
        penalty += shortfall
    return penalty


@step
def reverse_run_history(model: Model, run: Run, bar: Run) -> None:
    """Carry the derivatives in `bar`, and those of the penalty, back to `bar.values`."""
    for year in range(len(run.annual.recruits) - 1, -1, -1):
        reverse_step_yearly_groups(model, run, bar, year)
        reverse_step_year(
            conditions(model, run),
            run.months,
            bar.months,
            bar.memory,
            year,
            run.annual.recruits[year],
            bar.annual.recruits[year],
            model.rows.season,
            bar.annual.spawning[year + 1],
        )
        reverse_recruit(model, run, bar, year)
    reverse_start(model, run, bar)
    reverse_settle(model, run, bar)
    reverse_derive(model.program, model.program.fitted, run.memory, bar.memory)


@step
def start(model: Model, run: Run) -> None:
    """Set the first month's numbers, and every month's fishing."""
    timeline, rows = model.timeline, model.rows
    for group in range(len(run.annual.numbers[0])):
        numbers = run.annual.numbers[0, group]
        if rows.start_view != ABSENT:
            row = timeline.schedule.views[rows.start_view, group]
            for size in range(0, len(numbers), LANES):
                store(numbers, size, load(run.memory, row + size))
        copy(numbers, run.months.numbers[group, 0])
    for fleet in range(timeline.fishing.shape[1]):
        scale = run.memory[rows.fishing_scale + fleet]
        for t in range(len(timeline.fishing)):
            run.months.fishing[t, fleet] = scale * timeline.fishing[t, fleet]


@step
def reverse_start(model: Model, run: Run, bar: Run) -> None:
    timeline, rows = model.timeline, model.rows
    for group in timeline.schedule.groups:
        add_to(bar.annual.numbers[0, group], 1.0, bar.months.numbers[group, 0])
        clear(bar.months.numbers[group, 0])
    if rows.start_view != ABSENT:
        for group in range(len(run.annual.numbers[0])):
            numbers_bar = bar.annual.numbers[0, group]
            row = timeline.schedule.views[rows.start_view, group]
            for size in range(0, len(numbers_bar), LANES):
                add(bar.memory, row + size, load(numbers_bar, size))
                store(numbers_bar, size, spread(0.0))
    for fleet in range(timeline.fishing.shape[1]):
        if timeline.schedule.by_mortality[fleet]:
            for t in range(len(timeline.fishing)):
                part = bar.months.fishing[t, fleet] * timeline.fishing[t, fleet]
                bar.memory[rows.fishing_scale + fleet] += part


@step
def beverton_holt(spawning_ratio: float, inverse_compensation: float) -> float:
    """R / R0"""
    return spawning_ratio / (inverse_compensation + (1.0 - inverse_compensation) * spawning_ratio)


@step
def expected_share(model: Model, run: Run, year: int) -> float:
    inverse, spawning = run.memory[model.rows.inverse_compensation], run.annual.spawning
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
    inverse, spawning = run.memory[model.rows.inverse_compensation], run.annual.spawning
    if inverse != 0.0:
        ratio = spawning[year] / spawning[0]
        scale = log_bar / (inverse + (1.0 - inverse) * ratio)
        bar.annual.spawning[year] += scale * inverse / spawning[year]
        bar.annual.spawning[0] -= scale * inverse / spawning[0]
        bar.memory[model.rows.inverse_compensation] += scale * (ratio - 1.0)


@step
def step_yearly_groups(model: Model, run: Run, year: int) -> float:
    """Return their part of the spawning index."""
    each, spawning = run.per_recruit, 0.0
    for group in model.timeline.yearly_groups:
        new_year, recruits = run.annual.numbers[year, group], run.annual.recruits[year, group]
        mortality = run.memory[mortality_row(model, group)]
        spawning += dot(new_year, each.spawning_weight[group])
        spawning += recruits * each.first_year_spawning[group]
        for month in range(13):
            t = 12 * year + month
            if month == 12 or model.timeline.observed[t, group]:
                carry_unfished(
                    model.life.growth,
                    model.unfished.since_new_year[group, month],
                    each.year_class[group, month],
                    -mortality * month,
                    recruits,
                    new_year,
                    run.annual.numbers[year + 1, group]
                    if month == 12
                    else run.months.numbers[group, t],
                )
    return spawning


@step
def reverse_step_yearly_groups(model: Model, run: Run, bar: Run, year: int) -> None:
    each, each_bar, spawning_bar = run.per_recruit, bar.per_recruit, bar.annual.spawning[year + 1]
    for group in model.timeline.yearly_groups:
        new_year, new_year_bar = run.annual.numbers[year, group], bar.annual.numbers[year, group]
        recruits, row = run.annual.recruits[year, group], mortality_row(model, group)
        for month in range(13):
            t = 12 * year + month
            if month == 12 or model.timeline.observed[t, group]:
                recruits_bar, log_survival_bar = reverse_carry_unfished(
                    model.life.growth,
                    model.unfished.since_new_year[group, month],
                    each.year_class[group, month],
                    each_bar.year_class[group, month],
                    -run.memory[row] * month,
                    recruits,
                    new_year,
                    bar.annual.numbers[year + 1, group]
                    if month == 12
                    else bar.months.numbers[group, t],
                    new_year_bar,
                    bar.months.between[group, 1],
                )
                if month < 12:
                    clear(bar.months.numbers[group, t])
                bar.annual.recruits[year, group] += recruits_bar
                bar.memory[row] -= month * log_survival_bar
        add_to(new_year_bar, spawning_bar, each.spawning_weight[group])
        add_to(each_bar.spawning_weight[group], spawning_bar, new_year)
        each_bar.first_year_spawning[group] += spawning_bar * recruits
        bar.annual.recruits[year, group] += spawning_bar * each.first_year_spawning[group]
