"""The fit to abundance indices, each with a closed-form catchability."""

import math

from crabstock.estimation.kernel.arrays import FIRST_INDEX, Observed, Work
from crabstock.population.kernel.arrays import ABSENT, Run
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.vectors import add_to, dot

TINY = 1e-300


@step
def residual_term(squares: float, count: int, least_sd: float) -> tuple[float, float]:
    """n log σ̂, and σ̂². Under `least_sd` it goes on as a normal likelihood with that σ, since the
    model could otherwise gain without limit by passing exactly through a few values."""
    variance = max(squares / count, least_sd**2)
    return 0.5 * (count * (math.log(variance) - 1.0) + squares / variance), variance


@step
def fit_index(observed: Observed, run: Run, mortality_slot: int, index: int, work: Work) -> None:
    indices = observed.indices
    first, end = indices.starts[index], indices.starts[index + 1]
    season, extra = indices.season_slot[index], indices.extra_variance_slot[index]
    weights, weighted_gaps = 0.0, 0.0
    for i in range(first, end):
        t, view = indices.step[i], indices.views[i]
        seen, shift = TINY, 0.0
        for sex in range(observed.view_sexes[view, 0], observed.view_sexes[view, 1]):
            seen += dot(run.months.numbers[sex, t], run.derived.views[view, sex])
        work.seen[i] = seen
        if indices.mid_month[index]:
            seen *= run.months.escape[t]
            shift -= 0.5 * run.values[mortality_slot]
        if season != ABSENT:
            for term in range(4):
                shift += run.values[season + term] * indices.harmonics[index, t % 12, term]
        work.log_expected[i] = math.log(seen) + shift
        work.variance[i] = 1.0 if extra == ABSENT else indices.log_variance[i] + run.values[extra]
        weights += 1.0 / work.variance[i]
        weighted_gaps += (indices.log_value[i] - work.log_expected[i]) / work.variance[i]
    log_catchability = work.log_catchability[index] = weighted_gaps / weights

    total = 0.0
    for i in range(first, end):
        square = (indices.log_value[i] - work.log_expected[i] - log_catchability) ** 2
        if extra == ABSENT:
            total += square
        else:
            total += 0.5 * (math.log(work.variance[i]) + square / work.variance[i])
    if extra == ABSENT:
        total, variance = residual_term(total, end - first, observed.least_sd)
        for i in range(first, end):
            work.variance[i] = variance
    work.terms[FIRST_INDEX + index] = total


@step
def reverse_fit_index(
    observed: Observed, run: Run, bar: Run, mortality_slot: int, index: int, work: Work
) -> None:
    """Catchability minimises the term, so no derivative flows through it."""
    indices = observed.indices
    season, extra = indices.season_slot[index], indices.extra_variance_slot[index]
    for i in range(indices.starts[index], indices.starts[index + 1]):
        t, view = indices.step[i], indices.views[i]
        residual = indices.log_value[i] - work.log_expected[i] - work.log_catchability[index]
        log_bar = -residual / work.variance[i]
        if extra != ABSENT:
            bar.values[extra] += 0.5 * (1.0 / work.variance[i] - log_bar**2)
        if season != ABSENT:
            for term in range(4):
                bar.values[season + term] += log_bar * indices.harmonics[index, t % 12, term]
        if indices.mid_month[index]:
            bar.months.escape[t] += log_bar / run.months.escape[t]
            bar.values[mortality_slot] -= 0.5 * log_bar
        seen_bar = log_bar / work.seen[i]
        for sex in range(observed.view_sexes[view, 0], observed.view_sexes[view, 1]):
            add_to(bar.months.numbers[sex, t], seen_bar, run.derived.views[view, sex])
            add_to(bar.derived.views[view, sex], seen_bar, run.months.numbers[sex, t])
