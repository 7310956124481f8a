"""One chain, run for as long as it takes to do its share, up to a cap."""

from collections.abc import Callable

import numpy as np
from arviz_stats.base import array_stats

from crabstock.config.estimation import Sampling
from crabstock.estimation.posterior import Chain
from crabstock.estimation.problem import Objective
from crabstock.log import progress

Sampler = Callable[[Objective, Sampling, np.random.Generator], Chain]

MARGIN = 0.8
"""On a chain's share of the effective draws. Its estimate is rough, and the pool is checked too."""
SMALLEST_REJECTION = 0.01


def run_chain(
    sample: Sampler, density: Objective, settings: Sampling, rng: np.random.Generator
) -> Chain:
    """`settings.draws` draws. If they diverged, start again with smaller steps. If they tell too
    little, add more runs and keep every second draw, or every third."""
    runs, spent = [sample(density, settings, rng)], 0
    needed = MARGIN * settings.min_ess_bulk / settings.chains
    for _ in range(settings.max_runs - 1):
        rejection = 1 - settings.target_accept
        if runs[-1].diverged.any() and rejection > SMALLEST_REJECTION * 1.01:
            accept = 1 - max(rejection / 3, SMALLEST_REJECTION)
            progress(f"Some draws diverged, so starting again with target_accept {accept:.2f}")
            settings = settings.model_copy(update={"target_accept": accept})
            spent += sum(int(run.evaluations.sum()) for run in runs)
            runs = []
        elif needed < settings.draws and _fewest_effective(density, _thinned(runs)) < needed:
            progress("The draws tell too little, so running on")
        else:
            break
        runs.append(sample(density, settings, rng))
    chain = _thinned(runs)
    chain.evaluations[0] += spent
    return chain


def _thinned(runs: list[Chain]) -> Chain:
    """As long as one run. Each kept draw answers for the divergences of those dropped before it."""
    count = len(runs)
    positions = np.concatenate([run.positions for run in runs])[count - 1 :: count]
    diverged = np.concatenate([run.diverged for run in runs]).reshape(-1, count).max(axis=1)
    evaluations = np.concatenate([run.evaluations for run in runs]).reshape(-1, count).sum(axis=1)
    cut_short = np.concatenate([run.cut_short for run in runs])[count - 1 :: count]
    return Chain(positions, diverged, evaluations.astype(np.int64), cut_short)


def _fewest_effective(density: Objective, chain: Chain) -> float:
    values = np.array([density.parameter_values(position) for position in chain.positions])
    moving = values[:, values.std(axis=0) > 1e-9 * np.abs(values).max(axis=0)]
    return float(array_stats.ess(moving.T[:, None], method="bulk").min()) if moving.size else 0.0
