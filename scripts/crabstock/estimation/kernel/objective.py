"""The negative log-likelihood, with priors, and its exact gradient."""

import math

import numpy as np

from crabstock.estimation.kernel.arrays import (
    PRIORS,
    RECRUITMENT,
    SHORTFALL,
    Coordinates,
    Observed,
    Work,
)
from crabstock.estimation.kernel.compositions import fit_composition, reverse_fit_composition
from crabstock.estimation.kernel.coordinates import reverse_set_values, set_values
from crabstock.estimation.kernel.harvests import fit_harvests, reverse_fit_harvests
from crabstock.estimation.kernel.indices import fit_index, reverse_fit_index
from crabstock.population.kernel.arrays import Model, Run
from crabstock.population.kernel.compiled import entry, step
from crabstock.population.kernel.history import reverse_run_history, run_history
from crabstock.population.kernel.vectors import clear


@entry
def objective(
    model: Model,
    observed: Observed,
    space: Coordinates,
    run: Run,
    bar: Run,
    work: Work,
    position: np.ndarray,
    gradient: np.ndarray,
) -> float:
    """The objective at a position. Fill `gradient`, unless it is empty."""
    reverse = len(gradient) > 0
    if reverse:
        clear(work.all_bar)
    for term in range(len(work.terms)):
        work.terms[term] = 0.0
    work.terms[PRIORS] = set_values(space, model.slots, position, work, run.values)
    work.terms[SHORTFALL] = run_history(model, run)

    # The objective is the sum of these terms, so each can be reversed as soon as it is known.
    deviation = run.derived.deviation
    work.terms[RECRUITMENT], variance = fit_recruitment(deviation, observed.recruitment_sd_range)
    if reverse:
        for year in range(len(deviation)):
            bar.derived.deviation[year] = deviation[year] / variance
    for index in range(len(work.log_catchability)):
        fit_index(observed, run, model.slots.natural_mortality, index, work)
        if reverse:
            reverse_fit_index(observed, run, bar, model.slots.natural_mortality, index, work)
    for i in range(len(work.effective_size)):
        crabs = fit_composition(observed, run, i, work)
        if reverse:
            reverse_fit_composition(observed, run, bar, i, work, crabs)
    harvests = observed.harvests
    for series in range(len(harvests.fleet)):
        term = len(work.terms) - len(harvests.fleet) + series
        work.terms[term], variance = fit_harvests(harvests, run.months, series, observed.least_sd)
        if reverse:
            reverse_fit_harvests(harvests, run.months, bar.months, series, variance)

    if reverse:
        reverse_run_history(model, run, bar)
        reverse_set_values(space, model.slots, work, run.values, bar.values, gradient)
    value = 0.0
    for term in range(len(work.terms)):
        value += work.terms[term]
    return value


@step
def fit_recruitment(deviation: np.ndarray, sd_range: tuple[float, float]) -> tuple[float, float]:
    """n (log σ + ½ (σ̂ / σ)²), and σ², where σ is σ̂ clamped to its range."""
    squares = 0.0
    for year in range(len(deviation)):
        squares += deviation[year] ** 2
    variance = min(max(squares / len(deviation), sd_range[0] ** 2), sd_range[1] ** 2)
    return 0.5 * (len(deviation) * math.log(variance) + squares / variance), variance
