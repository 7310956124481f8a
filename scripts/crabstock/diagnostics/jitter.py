"""Refits from scattered starting values."""

from collections.abc import Iterable

import pandas as pd

from crabstock.diagnostics.settings import JitterSettings
from crabstock.estimation.fit import fit_from
from crabstock.estimation.problem import Problem
from crabstock.estimation.search import scattered
from crabstock.estimation.stored import assessed_history
from crabstock.seeds import random_stream


def jittered_fits(problem: Problem[JitterSettings], numbers: Iterable[int]) -> pd.DataFrame:
    """Starts scatter around the generic ones, so they owe nothing to the base fit."""
    space, config, rows = problem.space, problem.config, []
    for number in numbers:
        fit = fit_from(problem, scattered(space, random_stream(config.seed, "jitter", number)))
        history = assessed_history(problem.model, fit.values, config)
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
