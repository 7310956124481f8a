"""A whole run: from the unfished equilibrium, through the warm-up, to the last assessed month."""

import math

from crabstock.population.kernel.arrays import ABSENT, Model, Run
from crabstock.population.kernel.compiled import entry, step
from crabstock.population.kernel.month import Conditions, reverse_step_month, step_month
from crabstock.population.kernel.recruitment import (
    RECRUIT_UNIT,
    beverton_holt,
    draw_season,
    inverse_compensation_of,
    reverse_beverton_holt,
    reverse_draw_season,
    reverse_spread_deviations,
    spread_deviations,
)
from crabstock.population.kernel.unfished import (
    carry_unfished,
    reverse_carry_unfished,
    reverse_settle_unfished,
    settle_unfished,
)
from crabstock.population.kernel.vectors import add_to, clear, dot
from crabstock.population.kernel.views import (
    draw_curves,
    make_views,
    reverse_draw_curves,
    reverse_make_views,
)


@entry
def run_history(model: Model, run: Run) -> float:
    """Fill `run` from `run.values`. Return the penalty for catch that could not be supplied."""
    start(model, run)
    penalty = 0.0
    for year in range(len(run.annual.recruits)):
        recruit(model, run, year)
        penalty += step_fished_year(model, run, year)
        step_unfished_year(model, run, year)
    return penalty


@step
def reverse_run_history(model: Model, run: Run, bar: Run) -> None:
    """Carry the derivatives in `bar`, and those of the penalty, back to `bar.values`."""
    for year in range(len(run.annual.recruits) - 1, -1, -1):
        reverse_step_unfished_year(model, run, bar, year)
        reverse_step_fished_year(model, run, bar, year)
        reverse_recruit(model, run, bar, year)
    reverse_start(model, run, bar)


@step
def start(model: Model, run: Run) -> None:
    slots, values, derived = model.slots, run.values, run.derived
    draw_curves(model.curves, values, derived.curves)
    make_views(model.curves, derived)
    draw_season(slots, values, model.timeline.fixed_season, derived.season)
    spread_deviations(values[slots.zeta :], derived.deviation)
    recruits = RECRUIT_UNIT * math.exp(values[slots.gamma])
    mortality = values[slots.natural_mortality]
    run.annual.spawning[0] = 0.0
    for sex in range(len(derived.equilibrium)):
        per_recruit = settle_unfished(model.unfished, model.life, mortality, sex, derived)
        run.annual.spawning[0] += recruits * per_recruit
        for numbers in (run.annual.numbers[0, sex], run.months.numbers[sex, 0]):
            clear(numbers)
            add_to(numbers, recruits, derived.equilibrium[sex])


@step
def reverse_start(model: Model, run: Run, bar: Run) -> None:
    slots, values, derived = model.slots, run.values, run.derived
    recruits = RECRUIT_UNIT * math.exp(values[slots.gamma])
    mortality = values[slots.natural_mortality]
    for sex in model.timeline.fished_sexes:
        add_to(bar.annual.numbers[0, sex], 1.0, bar.months.numbers[sex, 0])
        clear(bar.months.numbers[sex, 0])
    bar.values[slots.gamma] += bar.annual.spawning[0] * run.annual.spawning[0]
    per_recruit_bar = recruits * bar.annual.spawning[0]
    for sex in range(len(derived.equilibrium)):
        bar.values[slots.gamma] += dot(bar.annual.numbers[0, sex], run.annual.numbers[0, sex])
        add_to(bar.derived.equilibrium[sex], recruits, bar.annual.numbers[0, sex])
        bar.values[slots.natural_mortality] += reverse_settle_unfished(
            model.unfished, model.life, mortality, sex, derived, bar.derived, per_recruit_bar
        )
    reverse_spread_deviations(bar.derived.deviation, bar.values[slots.zeta :])
    reverse_draw_season(slots, values, bar.derived.season, bar.values)
    reverse_make_views(model.curves, derived, bar.derived)
    reverse_draw_curves(model.curves, values, derived.curves, bar.derived.curves, bar.values)


@step
def recruit(model: Model, run: Run, year: int) -> None:
    slots, values, spawning = model.slots, run.values, run.annual.spawning
    log_scale = values[slots.gamma]
    assessed = year - model.timeline.warm_up_years
    if assessed >= 0:
        log_scale += run.derived.deviation[assessed]
        if slots.covariate != ABSENT:
            log_scale += values[slots.covariate] * model.timeline.covariate[assessed]
    expected = beverton_holt(spawning[year] / spawning[0], inverse_compensation_of(slots, values))
    run.annual.recruits[year] = RECRUIT_UNIT * math.exp(log_scale) * expected
    spawning[year + 1] = 0.0


@step
def reverse_recruit(model: Model, run: Run, bar: Run, year: int) -> None:
    slots, spawning = model.slots, run.annual.spawning
    log_bar = bar.annual.recruits[year] * run.annual.recruits[year]
    bar.values[slots.gamma] += log_bar
    assessed = year - model.timeline.warm_up_years
    if assessed >= 0:
        bar.derived.deviation[assessed] += log_bar
        if slots.covariate != ABSENT:
            bar.values[slots.covariate] += log_bar * model.timeline.covariate[assessed]
    if slots.xi != ABSENT:
        inverse = inverse_compensation_of(slots, run.values)
        ratio = spawning[year] / spawning[0]
        log_ratio_bar, inverse_bar = reverse_beverton_holt(ratio, inverse, log_bar)
        bar.annual.spawning[year] += log_ratio_bar / spawning[year]
        bar.annual.spawning[0] -= log_ratio_bar / spawning[0]
        bar.values[slots.xi] -= inverse_bar * inverse * (1.0 - inverse)


@step
def conditions(model: Model, run: Run) -> Conditions:
    timeline = model.timeline
    return Conditions(
        model.growth,
        model.life,
        timeline.fished_sexes,
        run.derived.views,
        timeline.fleet_views,
        timeline.by_mortality,
        math.exp(-0.5 * run.values[model.slots.natural_mortality]),
    )


@step
def step_fished_year(model: Model, run: Run, year: int) -> float:
    given, timeline = conditions(model, run), model.timeline
    for fleet in range(len(timeline.by_mortality)):
        slot = timeline.catchability_slot[fleet]
        scale = 1.0 if slot == ABSENT else math.exp(run.values[slot])
        for t in range(12 * year, 12 * year + 12):
            run.months.fishing[t, fleet] = scale * timeline.fishing[t, fleet]
    penalties = 0.0
    for month in range(12):
        recruits = run.annual.recruits[year] * run.derived.season[month]
        spawning, penalty = step_month(given, run.months, 12 * year + month, recruits)
        run.annual.spawning[year + 1] += spawning
        penalties += penalty
    return penalties


@step
def reverse_step_fished_year(model: Model, run: Run, bar: Run, year: int) -> None:
    given, timeline = conditions(model, run), model.timeline
    spawning_bar = bar.annual.spawning[year + 1]
    for month in range(11, -1, -1):
        recruits_bar, mortality_bar = reverse_step_month(
            given, run.months, bar.months, bar.derived.views, 12 * year + month, spawning_bar
        )
        bar.values[model.slots.natural_mortality] += mortality_bar
        bar.annual.recruits[year] += recruits_bar * run.derived.season[month]
        bar.derived.season[month] += recruits_bar * run.annual.recruits[year]
    for fleet in range(len(timeline.by_mortality)):
        slot = timeline.catchability_slot[fleet]
        if slot != ABSENT:
            for t in range(12 * year, 12 * year + 12):
                bar.values[slot] += bar.months.fishing[t, fleet] * run.months.fishing[t, fleet]


@step
def step_unfished_year(model: Model, run: Run, year: int) -> None:
    derived, recruits = run.derived, run.annual.recruits[year]
    mortality = run.values[model.slots.natural_mortality]
    for sex in model.timeline.unfished_sexes:
        new_year = run.annual.numbers[year, sex]
        run.annual.spawning[year + 1] += dot(new_year, derived.spawning_weight[sex])
        run.annual.spawning[year + 1] += recruits * derived.spawning_per_recruit[sex]
        for month in range(13):
            t = 12 * year + month
            if month == 12 or model.timeline.observed[t, sex]:
                to = (
                    run.annual.numbers[year + 1, sex] if month == 12 else run.months.numbers[sex, t]
                )
                carry_unfished(model.growth, derived, mortality, sex, month, recruits, new_year, to)


@step
def reverse_step_unfished_year(model: Model, run: Run, bar: Run, year: int) -> None:
    derived, recruits = run.derived, run.annual.recruits[year]
    mortality = run.values[model.slots.natural_mortality]
    spawning_bar = bar.annual.spawning[year + 1]
    for sex in model.timeline.unfished_sexes:
        new_year, new_year_bar = run.annual.numbers[year, sex], bar.annual.numbers[year, sex]
        for month in range(13):
            t = 12 * year + month
            if month == 12 or model.timeline.observed[t, sex]:
                recruits_bar, mortality_bar = reverse_carry_unfished(
                    model.growth,
                    derived,
                    bar.derived,
                    mortality,
                    sex,
                    month,
                    recruits,
                    new_year,
                    bar.annual.numbers[year + 1, sex]
                    if month == 12
                    else bar.months.numbers[sex, t],
                    new_year_bar,
                    bar.months.between[sex],
                )
                if month < 12:
                    clear(bar.months.numbers[sex, t])
                bar.annual.recruits[year] += recruits_bar
                bar.values[model.slots.natural_mortality] += mortality_bar
        add_to(new_year_bar, spawning_bar, derived.spawning_weight[sex])
        add_to(bar.derived.spawning_weight[sex], spawning_bar, new_year)
        bar.derived.spawning_per_recruit[sex] += spawning_bar * recruits
        bar.annual.recruits[year] += spawning_bar * derived.spawning_per_recruit[sex]
