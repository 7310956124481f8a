"""Variances that a search cannot estimate, set from each fit until they stop changing.

A search would shrink the deviations and their standard deviation together toward zero, and a weight
on sizes is no parameter of a likelihood at all.
"""

import numpy as np

from crabstock.config.settings import ModelSettings
from crabstock.errors import listed
from crabstock.estimation.minimise import Minimum, finish
from crabstock.estimation.problem import Objective, Problem
from crabstock.log import progress_if_slow

SETTLED = 0.005
"""The relative change under which a value stays as it is."""
ROUNDS = 40
PRIOR_YEARS = 1.0
"""Where the data say little, an SD is drawn to its default start, as by so many more years."""
FEWEST_COMPOSITIONS = 4
"""With fewer, their scatter says too little, and the weight stays at its start."""


def tune(problem: Problem, objective: Objective, position: np.ndarray) -> tuple[Minimum, list[str]]:
    """The minimum at the last values, and the names of any that had not settled."""
    space, slot_of = problem.space, problem.model.slot_of
    tuned = [p for p in space.parameters if p.tuned]
    slots = [slot_of[p.name] for p in tuned]
    lower, upper = np.reshape([(p.lower, p.upper) for p in tuned], (-1, 2)).T
    before = np.zeros(len(tuned))
    for remaining in reversed(range(ROUNDS)):
        minimum = finish(objective, position, space.lower, space.upper)
        position, now = minimum.position, space.start_values[slots]
        objective.value(position)
        implied = _francis_weights(problem, objective) | implied_spreads(
            problem, objective, minimum
        )
        wanted = np.array([implied.get(p.name, value) for p, value in zip(tuned, now, strict=True)])
        change = np.log(np.clip(np.where(np.isfinite(wanted), wanted, now), lower, upper) / now)
        moving = [p.name for p, step in zip(tuned, change, strict=True) if abs(step) > SETTLED]
        if not (moving and remaining):
            break
        progress_if_slow(f"Tuning, round {ROUNDS - remaining}: {listed(moving)} still changing")
        # Half a step ends any swinging between two values.
        before = np.where(change * before < 0, change / 2, change)
        problem.hold({p.name: v for p, v in zip(tuned, now * np.exp(before), strict=True)})
    return minimum, moving


def _francis_weights(problem: Problem, objective: Objective) -> dict[str, float]:
    """Method TA1.8: one over the variance of the standardised residuals of mean size."""
    sizes, weights = problem.observations.sizes, {}
    table = sizes.compositions
    expected, variance = sizes.mean_sizes(sizes.predicted(objective.run))
    crabs = objective.work.effective_size
    gaps = sizes.mean_sizes(sizes.proportions)[0] - expected
    residuals = gaps * np.sqrt(crabs / np.maximum(variance, 1e-12))
    for name in sizes.names:
        own = (table["sample"] == name).to_numpy()
        if own.sum() >= FEWEST_COMPOSITIONS:
            # No sample is worth more than its crabs, and an estimated size is never raised.
            is_input = np.allclose(crabs[own], table["input_size"][own])
            most = max(table["crabs"][own].sum() / crabs[own].sum(), 1) if is_input else 1
            weights[f"{name}_weight"] = min(1 / max(residuals[own].var(ddof=1), 1e-12), most)
    return weights


def deviation_series(config: ModelSettings) -> dict[str, list[str]]:
    """The names of each series of normal deviations, by that of its SD."""
    series = {
        f"{name}_sd": entry.coefficients(name, config.years)
        for name, entry in config.varying.items()
        if entry.is_yearly
    }
    if config.population.deviations != "sum_to_zero":
        series["recruitment_sd"] = [f"deviation_{year}" for year in config.deviation_years]
    return series


def implied_spreads(problem: Problem, objective: Objective, minimum: Minimum) -> dict[str, float]:
    """A step toward the maximum of the marginal likelihood, by Laplace's approximation: the sum
    of squared deviations, over the number of them that the data determine."""
    space, slot_of, values = problem.space, problem.model.slot_of, objective.run.values
    free, typical, spreads = ~minimum.on_bound, problem.model.values({}), {}
    roots, axes = np.linalg.eigh(minimum.hessian[np.ix_(free, free)])
    for name, names in deviation_series(problem.config).items():
        slots, sd, rho = [slot_of[each] for each in names], values[slot_of[name]], 0.0
        if name == "recruitment_sd" and "recruitment_autocorrelation" in slot_of:
            rho = values[slot_of["recruitment_autocorrelation"]]
        whiten = np.eye(len(slots)) - rho * np.eye(len(slots), k=-1)
        whiten[0, 0] = np.sqrt(1 - rho**2)
        # (deviations, directions): how far each moves with one standard error in each direction.
        moves = (
            np.equal.outer(slots, space.slots[free]) @ axes / np.sqrt(np.maximum(abs(roots), 1e-8))
        )
        determined = max(len(slots) - ((whiten @ moves) ** 2).sum() / sd**2, 0)
        squares = ((whiten @ values[slots]) ** 2).sum() + PRIOR_YEARS * typical[slot_of[name]] ** 2
        spreads[name] = float(np.sqrt(squares / (determined + PRIOR_YEARS)))
    return spreads
