"""Refits from scattered starting values."""

from collections.abc import Iterable

import pandas as pd
from scipy.special import expit

from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import Problem
from crabstock.population.stocks import replay
from crabstock.seeds import random_stream

SPREAD = 0.2
"""The standard deviation on the logit scale: 5% of a parameter's range, in the middle of it."""


def jittered_fits(problem: Problem, numbers: Iterable[int]) -> pd.DataFrame:
    """Starts scatter around the generic ones, so they owe nothing to the base fit."""
    space, config, rows = problem.space, problem.config, []
    for number in numbers:
        noise = random_stream(config.seed, "jitter", number).normal(0, SPREAD, len(space.start))
        share = expit(space.unbounded(space.start) + noise)
        fit = best_fit(problem, space.lower + share * (space.upper - space.lower))
        history = replay(problem.model, fit.values, config.reference_points.fleet)
        rows.append(
            {
                "start": number,
                "converged": fit.minimum.converged,
                "objective": fit.minimum.value,
                "max_gradient": fit.minimum.max_gradient,
                "exploitable_ratio": history.exploitable_ratio[0, -1],
            }
        )
    return pd.DataFrame(rows)
