"""The fit to size compositions, each with its own effective sample size."""

import math

from crabstock.estimation.kernel.arrays import Observed, Work
from crabstock.population.kernel.arrays import Run
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.lanes import LANES, load, spread, store, total
from crabstock.population.kernel.vectors import clear

FLOOR = 1e-10
"""Added to each predicted proportion, so that a crab where none is expected has a finite cost."""
LEAST_SIZE = 2.0
LEAST_DIVERGENCE = 1e-7
"""Added to the divergence, so that a perfect fit has a finite effective size."""


@step
def fit_composition(observed: Observed, run: Run, i: int, work: Work) -> float:
    """Add −½ (ñ − 1)(log ν − ν / ν̂), leave the predicted proportions in `work`, and return
    the number of crabs selected."""
    compositions, predicted = observed.compositions, work.predicted
    t, view = compositions.step[i], compositions.views[i]
    clear(predicted)
    running = spread(0.0)
    for sex in range(observed.view_sexes[view, 0], observed.view_sexes[view, 1]):
        numbers, selected = run.months.numbers[sex, t], run.derived.views[view, sex]
        for size in range(0, len(predicted), LANES):
            part = load(numbers, size) * load(selected, size)
            store(predicted, size, load(predicted, size) + part)
            running += part
    crabs = total(running) + 1e-300
    for size in range(0, len(predicted), LANES):
        store(predicted, size, load(predicted, size) * (1.0 / crabs) + FLOOR)

    divergence = compositions.entropy[i] + LEAST_DIVERGENCE
    for size in range(len(predicted)):
        if compositions.proportions[i, size] > 0.0:
            divergence -= compositions.proportions[i, size] * math.log(predicted[size])
    freedom = compositions.filled[i] - 1
    estimate = work.effective_size[i] = freedom / (2.0 * divergence)
    used = max(estimate, LEAST_SIZE)
    term = used * divergence - 0.5 * freedom * math.log(used)
    work.terms[compositions.term[i]] += compositions.weight * term
    return crabs


@step
def reverse_fit_composition(
    observed: Observed, run: Run, bar: Run, i: int, work: Work, crabs: float
) -> None:
    """The term's derivative by the divergence is ν."""
    compositions, predicted = observed.compositions, work.predicted
    t, view = compositions.step[i], compositions.views[i]
    scale = compositions.weight * max(work.effective_size[i], LEAST_SIZE) / crabs
    running = spread(0.0)
    for size in range(0, len(predicted), LANES):
        ratio = load(compositions.proportions[i], size) / load(predicted, size)
        running += ratio * (load(predicted, size) - FLOOR)
        store(predicted, size, ratio)
    through_total = total(running)
    for sex in range(observed.view_sexes[view, 0], observed.view_sexes[view, 1]):
        numbers, selected = run.months.numbers[sex, t], run.derived.views[view, sex]
        numbers_bar, selected_bar = bar.months.numbers[sex, t], bar.derived.views[view, sex]
        for size in range(0, len(predicted), LANES):
            part_bar = scale * (through_total - load(predicted, size))
            store(numbers_bar, size, load(numbers_bar, size) + part_bar * load(selected, size))
            store(selected_bar, size, load(selected_bar, size) + part_bar * load(numbers, size))
