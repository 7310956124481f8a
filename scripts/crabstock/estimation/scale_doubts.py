"""Whether the data set the stock's size."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crabstock.config.parameters import holding
from crabstock.estimation.fit import Fit
from crabstock.estimation.minimise import Minimum, descend
from crabstock.estimation.problem import Problem
from crabstock.estimation.tuning import tune
from crabstock.findings import Finding, Kind

MAX_SCALE_ERROR = 1.0
VAST = 20.0
"""A stock so many times larger hardly feels the fishing."""
RULED_OUT = 1.92
"""Half the 95% point of χ² with one degree of freedom."""
MOST_REPAID = 1.5
"""What integrating over one deviation could make up for, in the objective."""
ITERATIONS = (40, 100)
INTEGRATED = ("zeta", "deviation", "yearly_change")


def scale_doubts(fit: Fit, refits: bool = True) -> Iterator[Finding]:
    slot = fit.problem.model.slot_of["gamma"]
    if (error := np.sqrt(fit.covariance[slot, slot])) > MAX_SCALE_ERROR:
        evidence = f"log R0 has a standard error of {error:.1f}"
    elif refits and "gamma" in fit.problem.space.names and against_a_vast_stock(fit) < RULED_OUT:
        evidence = f"one {VAST:g} times as large explains them about as well"
    else:
        return
    yield Finding(
        Kind.OPEN_SCALE,
        f"The data do not limit the stock's size: {evidence}. They show almost no effect of "
        "fishing, so status and harvests in tonnes mean little. Check growth and natural "
        "mortality, or add sizes, an absolute index or a prior on unfished_recruits.",
    )


def against_a_vast_stock(fit: Fit) -> float:
    """How much worse a far larger stock fits, with the deviations integrated out.

    The best fit favours a small stock, whose single year classes can follow the noise in an index.
    Laplace's approximation charges it for that freedom.
    """
    problem, values = fit.problem, dict(zip(fit.problem.model.names, fit.values, strict=True))
    config = holding(problem.config, "gamma", values["gamma"] + np.log(VAST))
    for p in problem.space.parameters:
        if p.role == "size_weight":
            config = holding(config, p.name, values[p.name])
        elif p.role == "catchability":
            values[p.name] /= VAST
    vast = Problem(config, replace(problem.tables, tuned=values))
    objective, space = vast.objective(), vast.space
    if not space.names:
        return np.inf
    start = space.inside(space.free(vast.model.values(values)), 1e-3)
    position = descend(objective, start, space.lower, space.upper, ITERATIONS)
    gap = objective.value(position) - fit.minimum.value
    if not gap < RULED_OUT + MOST_REPAID * np.isin(space.roles, INTEGRATED).sum():
        return np.inf
    return _marginal(vast, tune(vast, objective, position)[0]) - _marginal(problem, fit.minimum)


def _marginal(problem: Problem, minimum: Minimum) -> float:
    own = np.isin(problem.space.roles, INTEGRATED)
    return minimum.value + 0.5 * float(np.linalg.slogdet(minimum.hessian[np.ix_(own, own)])[1])
