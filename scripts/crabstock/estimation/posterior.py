"""The posterior density, in coordinates in which it is close to a standard normal."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.estimation.minimise import minimise
from crabstock.estimation.problem import Objective, Problem
from crabstock.log import progress

DISPERSION = 2.0
"""Chains start this many approximate posterior standard deviations apart."""
WIDEST_SD = 3.0


@dataclass(frozen=True)
class Chain:
    """The kept draws of one chain."""

    positions: np.ndarray
    diverged: np.ndarray
    evaluations: np.ndarray
    """Model runs spent on each draw."""


def whitened_posterior(problem: Problem, best_values: np.ndarray) -> Objective:
    """Minus the log posterior, centred on its mode and whitened by the Hessian there."""
    space = problem.space
    count = len(space.names)
    plain = problem.objective(space.for_sampling(np.zeros(count), np.eye(count)))
    start = space.unbounded(space.inside(space.free(best_values), 1e-3))
    limit = np.full(count, 25.0)
    mode = minimise(plain, start, -limit, limit)
    roots, axes = np.linalg.eigh(mode.hessian)
    covariance = axes / np.maximum(roots, WIDEST_SD**-2) @ axes.T
    return problem.objective(space.for_sampling(mode.position, covariance))


def dispersed_start(density: Objective, rng: np.random.Generator) -> np.ndarray:
    """A point wider out than the posterior, pulled in only if the model breaks down there."""
    start = DISPERSION * rng.standard_normal(density.size)
    at_mode = density.value(np.zeros(density.size))
    while not density.value(start) < at_mode + 10 * DISPERSION**2 * density.size:
        start *= 0.8
    return start


def report_progress(done: int, total: int) -> None:
    if done % (total // 4) == 0:
        progress(f"{done:,} of {total:,} draws")


def chain_table(problem: Problem, density: Objective, chain: Chain) -> pd.DataFrame:
    """The draws as parameter values, with the sampler's own record of each."""
    space = problem.space
    values = np.array([density.parameter_values(position) for position in chain.positions])
    table = pd.DataFrame(values[:, space.slots], columns=space.names)
    if space.polar:
        # Keep the peak month within half a year of the mode's, so that it can be summarised.
        centre = density.parameter_values(np.zeros(density.size))[problem.model.slot_of["mu"]]
        table["mu"] = (table["mu"] - centre + 6) % 12 + centre - 6
    return table.assign(diverged=chain.diverged, evaluations=chain.evaluations)
