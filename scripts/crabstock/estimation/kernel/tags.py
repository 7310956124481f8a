"""The fit to tags. A release is a small population that takes the model's own monthly step.

Each tag's term is of its size, given that it was recaptured. So reporting rates, tag loss and any
mortality that is the same at all sizes cancel.
"""

import math

import numpy as np

from crabstock.estimation.kernel.arrays import Tagged, Work
from crabstock.population.kernel.arrays import ABSENT, EMPTY, Life, Run
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.conditions import Conditions
from crabstock.population.kernel.exposure import by_mortality, expose_again, reverse_expose
from crabstock.population.kernel.lanes import LANES, add, load, store
from crabstock.population.kernel.month import advance, reverse_advance
from crabstock.population.kernel.vectors import add_product, clear, copy, dot

OUTLIERS = 1e-5
"""Added to each chance, so that a tag that was misread has a finite cost."""


@stage
def fit_tags(life: Life, tags: Tagged, run: Run, bar: Run, work: Work, reverse: bool) -> None:
    months, months_bar = work.tagged, work.tagged_bar
    groups, fleets = tags.schedule.groups, months.rate.shape[1]
    for t in range(len(tags.population_step)):
        source = tags.population_step[t]
        if source != ABSENT:
            months.is_fished[t] = run.months.is_fished[source]
            for fleet in range(fleets):
                months.rate[t, fleet] = run.months.rate[source, fleet]
    for release in range(len(tags.group)):
        first_tag, end_tag = tags.first_tag[release], tags.first_tag[release + 1]
        start, end = tags.release_step[release], tags.recapture_step[end_tag - 1]
        given = Conditions(life, tags.schedule, run.memory, tags.first_size[release])
        for i in range(len(groups)):
            groups[i] = tags.group[release] // len(groups) * len(groups) + i
            clear(months.numbers[groups[i], start])
        copy(tags.release_sizes[release], months.numbers[tags.group[release], start])
        for t in range(start, end):
            expose_again(given, months, t)
            advance(given, months, t)
        for tag in range(first_tag, end_tag):
            selected, chance = recapture(given, tags, tag, work)
            work.terms[tags.term] -= tags.weight[tag] * math.log(chance + OUTLIERS)
            if reverse:
                reverse_recapture(given, tags, tag, work, bar.memory, selected, chance)
        if reverse:
            for t in range(end - 1, start - 1, -1):
                expose_again(given, months, t)
                reverse_advance(given, months, months_bar, bar.memory, t)
                if months.is_instantaneous and months.is_fished[t]:
                    reverse_expose(given, months, months_bar, bar.memory, t)
                    for fleet in range(fleets):
                        months_bar.rate[t, fleet] += by_mortality(
                            given, months, months_bar, t, fleet
                        )
            for group in groups:
                clear(months_bar.numbers[group, start])
    for t in range(len(tags.population_step) if reverse else 0):
        for fleet in range(fleets):
            if tags.population_step[t] != ABSENT:
                bar.months.rate[tags.population_step[t], fleet] += months_bar.rate[t, fleet]
            months_bar.rate[t, fleet] = 0.0


@step
def recapture(given: Conditions, tags: Tagged, tag: int, work: Work) -> tuple[float, float]:
    """Return the share of the release that the gear selects, and the chance of the tag's size."""
    first = given.first_size
    predicted, selected = work.recaptured[tag][first:], 1e-300
    clear(predicted)
    for group in given.schedule.groups:
        row = given.schedule.views[tags.views[tag], group]
        if row != EMPTY:
            numbers = work.tagged.numbers[group, tags.recapture_step[tag]][first:]
            add_product(predicted, numbers, given.memory[row + first :])
            selected += dot(numbers, given.memory[row + first :])
    for size in range(0, len(predicted), LANES):
        store(predicted, size, load(predicted, size) * (1.0 / selected))
    return selected, dot(predicted, tags.measured[tag][first:])


@step
def reverse_recapture(
    given: Conditions,
    tags: Tagged,
    tag: int,
    work: Work,
    memory_bar: np.ndarray,
    selected: float,
    chance: float,
) -> None:
    if selected < 1e-200:  # The gear sees none of them, and the term is at its ceiling.
        return
    scale, t = -tags.weight[tag] / ((chance + OUTLIERS) * selected), tags.recapture_step[tag]
    for group in given.schedule.groups:
        row = given.schedule.views[tags.views[tag], group]
        if row != EMPTY:
            numbers, numbers_bar = work.tagged.numbers[group, t], work.tagged_bar.numbers[group, t]
            for size in range(given.first_size, len(numbers), LANES):
                part_bar = scale * (load(tags.measured[tag], size) - chance)
                add(numbers_bar, size, part_bar * load(given.memory, row + size))
                add(memory_bar, row + size, part_bar * load(numbers, size))
