"""Metropolis-Hastings sweeps, compiled together with the objective."""

import numpy as np

from crabstock.estimation.kernel.arrays import Coordinates, Observed, Work
from crabstock.estimation.kernel.objective import objective
from crabstock.population.kernel.arrays import Model, Run
from crabstock.population.kernel.compiled import entry


@entry
def sweep(
    model: Model,
    observed: Observed,
    space: Coordinates,
    run: Run,
    bar: Run,
    work: Work,
    position: np.ndarray,
    jumps: np.ndarray,
    allowances: np.ndarray,
    accepted: np.ndarray,
) -> None:
    """For each row of `jumps`, try each coordinate's jump in turn, and count those accepted.

    A jump is accepted if the objective rises by less than its allowance, an exponential variate.
    """
    no_gradient = position[:0]
    value = objective(model, observed, space, run, bar, work, position, no_gradient)
    for row in range(len(jumps)):
        for i in range(len(position)):
            before = position[i]
            position[i] += jumps[row, i]
            trial = objective(model, observed, space, run, bar, work, position, no_gradient)
            if trial - value < allowances[row, i]:
                value = trial
                accepted[i] += 1
            else:
                position[i] = before
