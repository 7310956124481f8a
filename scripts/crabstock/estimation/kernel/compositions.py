"""The fit to size compositions: from the numbers to predicted proportions, and back."""

from crabstock.estimation.kernel.arrays import Observed, Work
from crabstock.estimation.kernel.likelihoods import composition_term
from crabstock.population.kernel.arrays import ABSENT, EMPTY, Run, Schedule
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.lanes import LANES, add, load, spread, store, total
from crabstock.population.kernel.vectors import clear, first_met

FLOOR = 1e-10
"""Added to each predicted proportion, so that a crab where none is expected has a finite cost."""


@step
def fit_composition(
    observed: Observed, schedule: Schedule, run: Run, i: int, work: Work
) -> tuple[float, float]:
    """Leave the predicted proportions and the term's derivatives by them in `work`. Return the
    total selected, and the derivative by θ."""
    compositions, predicted = observed.compositions, work.predicted
    t, pooling, sizes = compositions.step[i], compositions.pooling[i], run.months.numbers.shape[2]
    selected = predicted if pooling == ABSENT else work.selected
    halves, running = 1 + (compositions.views[i, 1] != ABSENT), spread(0.0)
    clear(selected[: halves * sizes])
    for half in range(halves):
        for group in observed.groups:
            row = schedule.views[compositions.views[i, half], group]
            if row != EMPTY:
                met = first_met(run.months, t, group, compositions.is_fishery[i])
                for size in range(0, sizes, LANES):
                    numbers = (run.months.numbers if size < met else run.months.during)[group, t]
                    part = load(numbers, size) * load(run.memory, row + size)
                    add(selected, half * sizes + size, part)
                    running += part
    if pooling != ABSENT:
        clear(predicted)
        cell_of = compositions.cell_of[pooling]
        for block in range(0, halves * sizes, LANES):
            for place in range(LANES):
                predicted[cell_of[block + place]] += selected[block + place]
    crabs = total(running) + 1e-300
    for cell in range(0, compositions.cells[i], LANES):
        store(predicted, cell, load(predicted, cell) * (1.0 / crabs) + FLOOR)
    term, theta_bar = composition_term(compositions, i, run.memory, work)
    work.terms[compositions.term[i]] += compositions.weight[i] * term
    return crabs, theta_bar


@step
def reverse_fit_composition(
    observed: Observed,
    schedule: Schedule,
    run: Run,
    bar: Run,
    i: int,
    work: Work,
    crabs: float,
    theta_bar: float,
) -> None:
    compositions, cells_bar = observed.compositions, work.predicted_bar
    t, pooling, sizes = compositions.step[i], compositions.pooling[i], run.months.numbers.shape[2]
    if compositions.theta_row[i] != ABSENT:
        bar.memory[compositions.theta_row[i]] += compositions.weight[i] * theta_bar
    running = spread(0.0)
    for cell in range(0, compositions.cells[i], LANES):
        running += load(cells_bar, cell) * (load(work.predicted, cell) - FLOOR)
    through_total, scale = total(running), compositions.weight[i] / crabs
    selected_bar = cells_bar if pooling == ABSENT else work.selected
    halves = 1 + (compositions.views[i, 1] != ABSENT)
    if pooling != ABSENT:
        cell_of = compositions.cell_of[pooling]
        for block in range(0, halves * sizes, LANES):
            for place in range(LANES):
                selected_bar[block + place] = cells_bar[cell_of[block + place]]
    for half in range(halves):
        for group in observed.groups:
            row = schedule.views[compositions.views[i, half], group]
            if row != EMPTY:
                met = first_met(run.months, t, group, compositions.is_fishery[i])
                for size in range(0, sizes, LANES):
                    numbers = (run.months.numbers if size < met else run.months.during)[group, t]
                    numbers_bar = (bar.months.numbers if size < met else bar.months.during)[
                        group, t
                    ]
                    part_bar = scale * (load(selected_bar, half * sizes + size) - through_total)
                    add(numbers_bar, size, part_bar * load(run.memory, row + size))
                    add(bar.memory, row + size, part_bar * load(numbers, size))
