"""The posterior density, in coordinates in which it is close to a standard normal."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from crabstock.estimation.kernel.arrays import Shear
from crabstock.estimation.minimise import Minimum, hessian, minimise
from crabstock.estimation.problem import Objective, Problem
from crabstock.estimation.space import tilted
from crabstock.log import progress

DISPERSION = 2.0
"""Chains start this many approximate posterior standard deviations apart."""
WIDEST_SD = 3.0
PROBE, MOST_DRIFT = 0.1, 2.0
"""Both are in posterior standard deviations of log R0."""


@dataclass(frozen=True)
class Chain:
    """The kept draws of one chain."""

    positions: np.ndarray
    diverged: np.ndarray
    evaluations: np.ndarray
    """Model runs spent on each draw."""
    cut_short: np.ndarray
    """Whether the sampler reached its longest path."""


def whitened_posterior(problem: Problem, best_values: np.ndarray) -> Objective:
    """Minus the log posterior, centred on its mode and whitened by the Hessian there."""
    space = problem.space
    count = len(space.names)
    logits = space.for_sampling(np.zeros(count), np.eye(count))
    shear = _shear(problem, best_values) or logits.shear
    plain = problem.objective(logits._replace(shear=shear))
    start = space.unbounded(space.inside(space.free(best_values), 1e-3))
    limit = np.full(count, 25.0)
    mode = minimise(plain, start, -limit, limit)
    covariance = _inverse(mode.hessian)
    coordinates = space.for_sampling(mode.position, covariance)._replace(shear=shear)
    if problem.config.likelihood.scale == "profile" and "gamma" in space.names:
        slope = _drift(problem, plain, mode)
        coordinates = tilted(coordinates, problem.model.slot_of["gamma"], slope)
    return problem.objective(coordinates)


def _shear(problem: Problem, best_values: np.ndarray) -> Shear | None:
    model, free = problem.model, problem.space.names
    years = [year for year in model.config.recruited_years if f"deviation_{year}" in free]
    if not (years and "xi" in free):
        return None
    spawning, xi_slot = model.run(best_values).annual.spawning, model.slot_of["xi"]
    excess = spawning[np.array(years) - model.years.first + model.warm_up_years] / spawning[0] - 1
    slots = np.array([model.slot_of[f"deviation_{year}"] for year in years], np.int64)
    return Shear(xi_slot, slots, excess, 1 + expit(best_values[xi_slot]) * excess)


def _inverse(curvature: np.ndarray) -> np.ndarray:
    roots, axes = np.linalg.eigh(curvature)
    return axes / np.maximum(roots, WIDEST_SD**-2) @ axes.T


def _drift(problem: Problem, density: Objective, mode: Minimum) -> float:
    """How fast the log of the room left to the other parameters grows with log R0.

    The same catch constrains a larger stock's recruitment less, and the posterior favours it for
    that alone. By Laplace's approximation the room is 1 / √det of their Hessian.
    """
    at, slot = problem.space.names.index("gamma"), problem.model.slot_of["gamma"]
    column, limit = _inverse(mode.hessian)[at], np.full(density.size, np.inf)
    ends = [mode.position + side * PROBE * column / np.sqrt(column[at]) for side in (-1, 1)]
    others = np.ix_(*[np.arange(density.size) != at] * 2)
    low, high = (hessian(density, end, -limit, limit)[others] for end in ends)
    shrinking = 0.5 * (_inverse(mode.hessian[others]) * (high - low)).sum()
    smaller, larger = (density.parameter_values(end)[slot] for end in ends)
    # Past this the posterior is too far from normal for the approximation to be trusted.
    most = MOST_DRIFT * 2 * PROBE
    return float(np.clip(-shrinking, -most, most) / (larger - smaller))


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
    for mu in space.polar:
        # Keep the peak month within half a year of the mode's, so that it can be summarised.
        centre = density.parameter_values(np.zeros(density.size))[problem.model.slot_of[mu]]
        table[mu] = (table[mu] - centre + 6) % 12 + centre - 6
    return table.assign(
        diverged=chain.diverged, evaluations=chain.evaluations, cut_short=chain.cut_short
    )
