"""The negative log-likelihood, with priors, and its exact gradient."""

import numpy as np

from crabstock.estimation.kernel.arrays import PRIORS, SHORTFALL, Coordinates, Observed, Work
from crabstock.estimation.kernel.compositions import fit_composition, reverse_fit_composition
from crabstock.estimation.kernel.coordinates import reverse_set_values, set_values
from crabstock.estimation.kernel.indices import fit_index, reverse_fit_index
from crabstock.estimation.kernel.tags import fit_tags
from crabstock.population.kernel.arrays import Model, Run
from crabstock.population.kernel.compiled import entry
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
    work.terms[PRIORS] = set_values(space, position, work, run.values)
    work.terms[SHORTFALL] = run_history(model, run, model.program.fitted)

    # The objective is the sum of these terms, so each can be reversed as soon as it is known.
    schedule = model.timeline.schedule
    for i in range(len(observed.penalties)):
        row, term = observed.penalties[i, 0], observed.penalties[i, 1]
        work.terms[term] += run.memory[row]
        if reverse:
            bar.memory[row] += 1.0
    for series in range(len(work.log_catchability)):
        fit_index(observed, schedule, run, series, work)
        if reverse:
            reverse_fit_index(observed, schedule, run, bar, series, work)
    for i in range(len(work.effective_size)):
        crabs, theta_bar = fit_composition(observed, schedule, run, i, work)
        if reverse:
            reverse_fit_composition(observed, schedule, run, bar, i, work, crabs, theta_bar)
    fit_tags(model.life, observed.tags, run, bar, work, reverse)

    if reverse:
        reverse_run_history(model, run, bar)
        reverse_set_values(space, work, run.values, bar.values, gradient)
    value = 0.0
    for term in range(len(work.terms)):
        value += work.terms[term]
    return value
