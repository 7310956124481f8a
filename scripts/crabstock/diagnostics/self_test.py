"""Simulate data from the best fit, assess them, and see how often the answer is right."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from crabstock.advice.reference_points import reference_points
from crabstock.config.estimation import Mcmc
from crabstock.diagnostics.settings import SelfTestSettings
from crabstock.estimation.fit import best_fit
from crabstock.estimation.kernel.likelihoods import LEAST_SIZE
from crabstock.estimation.nuts import sample_nuts
from crabstock.estimation.posterior import whitened_posterior
from crabstock.estimation.problem import Problem
from crabstock.estimation.simulate import simulate_tables
from crabstock.estimation.stored import history_for_advice
from crabstock.intervals import estimate_and_interval
from crabstock.log import progress
from crabstock.seeds import random_stream


def tested_quantities(config: SelfTestSettings) -> list[str]:
    points = config.reference_points
    return [points.status, "overfishing_limit_t" if points.proxy else "msy_t"]


def refits(
    problem: Problem[SelfTestSettings], truth: np.ndarray, numbers: Iterable[int]
) -> pd.DataFrame:
    """The true stock keeps the best fit's recruitment and the real harvest. Indices get the fit's
    residual variance, and size samples its effective sizes."""
    config, objective = problem.config, problem.objective()
    objective.value(problem.space.free(truth))
    index_sd = problem.observations.index_sd(objective.work)
    sample_size = np.clip(objective.work.effective_size, LEAST_SIZE, 1e9)
    known = _quantities(problem, truth[None])[0]
    settings = Mcmc(tune=config.self_test.tune, draws=config.self_test.draws)
    frames = []
    for number in numbers:
        progress(f"Simulated data set {number} of {config.self_test.data_sets}")
        rng = random_stream(config.seed, "self-test", number)
        simulated = Problem(config, simulate_tables(problem, truth, index_sd, sample_size, rng))
        fit = best_fit(simulated)
        density = whitened_posterior(simulated, fit.values)
        chain = sample_nuts(density, settings, rng, quiet=True)
        values = np.array([fit.values, *map(density.parameter_values, chain.positions)])
        about = {
            "data_set": number,
            "converged": fit.converged,
            "divergences": chain.diverged.sum(),
        }
        found = estimate_and_interval(_quantities(simulated, values))
        frames.append(
            pd.DataFrame(about | {"quantity": tested_quantities(config), "truth": known} | found)
        )
    return pd.concat(frames)


def _quantities(problem: Problem[SelfTestSettings], values: np.ndarray) -> np.ndarray:
    history = history_for_advice(problem.model, values, problem.config)
    points = reference_points(history, problem.config.reference_points)
    return points[tested_quantities(problem.config)].to_numpy()
