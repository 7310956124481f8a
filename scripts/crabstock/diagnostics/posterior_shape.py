"""Correlations among the parameters, and how far the data moved each from its prior."""

import numpy as np
import pandas as pd

from crabstock.estimation.problem import Problem

PRIOR_DRAWS = 100_000
BINS = 40
YEAR_OR_CLASS_ROLES = ("zeta", "deviation", "sex_ratio", "start", "yearly_change")


def correlations(posterior: pd.DataFrame) -> pd.DataFrame:
    """Every pair of parameters, strongest first."""
    matrix = posterior.drop(columns=["chain", "draw"]).corr()
    first, second = np.triu_indices(len(matrix), 1)
    pairs = {
        "parameter": matrix.index[first],
        "other": matrix.columns[second],
        "correlation": matrix.to_numpy()[first, second],
    }
    return pd.DataFrame(pairs).sort_values("correlation", key=np.abs, ascending=False)


def prior_and_posterior(
    problem: Problem, posterior: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """Both densities of each parameter on one grid, and the ratio of their spreads.

    Deviations and starting numbers are left out: their spread is part of the likelihood.
    """
    prior, frames = problem.space.prior_draws(PRIOR_DRAWS, rng), []
    for name, role in zip(problem.space.names, problem.space.roles, strict=True):
        if role in YEAR_OR_CLASS_ROLES:
            continue
        before, after = prior[:, problem.model.slot_of[name]], posterior[name].to_numpy()
        if name in problem.space.polar:
            before = (before - np.median(after) + 6) % 12 + np.median(after) - 6
        reach = (after.max() - after.min()) / 2
        edges = np.linspace(after.min() - reach, after.max() + reach, BINS + 1)
        densities = {
            label: np.histogram(draws, edges)[0] / (len(draws) * np.diff(edges))
            for label, draws in (("prior_density", before), ("posterior_density", after))
        }
        about = {"parameter": name, "sd_ratio": after.std() / before.std()}
        frames.append(pd.DataFrame(about | {"value": (edges[1:] + edges[:-1]) / 2} | densities))
    return pd.concat(frames)
