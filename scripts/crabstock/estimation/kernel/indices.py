"""The fit to abundance indices and to annual catches."""

import math

from crabstock.estimation.kernel.arrays import (
    AS_CATCH,
    AT_MID_MONTH,
    AT_START,
    Indices,
    Observed,
    Work,
)
from crabstock.population.kernel.arrays import ABSENT, Months, Run, Schedule
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.harvest_rates import caught_share, reverse_caught_share
from crabstock.population.kernel.vectors import reverse_see, see

TINY = 1e-300


@step
def residual_term(squares: float, count: int, least_sd: float) -> tuple[float, float]:
    """n log σ̂, and σ̂². Under `least_sd` it goes on as a normal likelihood with that σ, since the
    model could otherwise gain without limit by passing exactly through a few values."""
    variance = max(squares / count, least_sd**2)
    return 0.5 * (count * (math.log(variance) - 1.0) + squares / variance), variance


@step
def counted_share(indices: Indices, series: int, months: Months, t: int) -> float:
    """How much of what a view sees at the start of a month enters the series."""
    if indices.timing[series] == AS_CATCH:
        return caught_share(months, t, indices.fleet[series])
    is_late = indices.timing[series] == AT_MID_MONTH
    return months.escape[t, indices.fleet[series]] if is_late else 1.0


@step
def residual(indices: Indices, series: int, i: int, work: Work) -> float:
    level = work.log_catchability[series] if indices.is_relative[i] else 0.0
    return indices.log_value[i] - work.log_expected[i] - level


@step
def fit_index(observed: Observed, schedule: Schedule, run: Run, series: int, work: Work) -> None:
    indices = observed.indices
    first, end = indices.starts[series], indices.starts[series + 1]
    shift, variance_row = indices.shift_row[series], indices.variance_row[series]
    weights, weighted_gaps, is_fishery = TINY, 0.0, indices.timing[series] != AT_START
    for i in range(first, end):
        work.expected[i] = TINY
        for part in range(indices.first_part[i], indices.first_part[i + 1]):
            t, view = indices.step[part], indices.views[part]
            work.seen[part] = see(
                run.memory, schedule, view, observed.groups, run.months, t, is_fishery
            )
            work.expected[i] += work.seen[part] * counted_share(indices, series, run.months, t)
        work.log_stock[i] = math.log(work.expected[i])
        power = run.memory[indices.power_row[series] + i - first]
        work.log_expected[i] = power * work.log_stock[i] + run.memory[shift + i - first]
        work.variance[i] = 1.0 if variance_row == ABSENT else run.memory[variance_row + i - first]
        if indices.is_relative[i]:
            weights += 1.0 / work.variance[i]
            weighted_gaps += (indices.log_value[i] - work.log_expected[i]) / work.variance[i]
    work.log_catchability[series] = weighted_gaps / weights

    total = 0.0
    for i in range(first, end):
        square = residual(indices, series, i, work) ** 2
        if variance_row == ABSENT:
            total += square
        else:
            total += 0.5 * (math.log(work.variance[i]) + square / work.variance[i])
    if variance_row == ABSENT:
        total, variance = residual_term(total, end - first, observed.least_sd)
        for i in range(first, end):
            work.variance[i] = variance
    work.terms[indices.term[series]] = indices.weight[series] * total


@step
def reverse_fit_index(
    observed: Observed, schedule: Schedule, run: Run, bar: Run, series: int, work: Work
) -> None:
    """The catchability that fits best minimises the term, so no derivative flows through it."""
    indices, months = observed.indices, run.months
    first, weight = indices.starts[series], indices.weight[series]
    shift, variance_row = indices.shift_row[series], indices.variance_row[series]
    for i in range(first, indices.starts[series + 1]):
        pull = residual(indices, series, i, work) / work.variance[i]
        if variance_row != ABSENT:
            bar.memory[variance_row + i - first] += (
                0.5 * weight * (1.0 / work.variance[i] - pull**2)
            )
        bar.memory[shift + i - first] -= weight * pull
        power = indices.power_row[series] + i - first
        bar.memory[power] -= weight * pull * work.log_stock[i]
        expected_bar = -weight * pull * run.memory[power] / work.expected[i]
        for part in range(indices.first_part[i], indices.first_part[i + 1]):
            t, view = indices.step[part], indices.views[part]
            share_bar = expected_bar * work.seen[part]
            if indices.timing[series] == AS_CATCH:
                reverse_caught_share(months, bar.months, t, indices.fleet[series], share_bar)
            elif indices.timing[series] == AT_MID_MONTH:
                bar.months.escape[t, indices.fleet[series]] += share_bar
            reverse_see(
                run.memory,
                bar.memory,
                schedule,
                view,
                observed.groups,
                months,
                bar.months,
                t,
                indices.timing[series] != AT_START,
                expected_bar * counted_share(indices, series, months, t),
            )
