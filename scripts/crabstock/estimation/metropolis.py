"""One chain of the published sampler: Metropolis-Hastings, one parameter at a time."""

from collections.abc import Callable

import numpy as np

from crabstock.config.estimation import Sampling
from crabstock.estimation.kernel.metropolis import sweep
from crabstock.estimation.posterior import Chain, dispersed_start, report_progress
from crabstock.estimation.problem import Objective
from crabstock.population.kernel.compiled import bound

BEST_ACCEPTANCE = 0.44
"""For a jump in one dimension."""
TUNING_BATCH = 20


def bound_sweep(density: Objective) -> Callable[..., None]:
    row, rows = np.zeros(0), np.zeros((0, 0))
    return bound(sweep, density.arguments, (row, rows, rows, row))


def sample_metropolis(density: Objective, settings: Sampling, rng: np.random.Generator) -> Chain:
    """Tune the size of each parameter's jumps, then sample with those sizes fixed."""
    position, sizes = dispersed_start(density, rng), np.full(density.size, 2.4)
    sweeps_from = bound_sweep(density)

    def acceptance(sweeps: int) -> np.ndarray:
        shape, accepted = (sweeps, density.size), np.zeros(density.size)
        jumps = sizes * rng.standard_normal(shape)
        sweeps_from(position, jumps, rng.standard_exponential(shape), accepted)
        return accepted / sweeps

    for batch in range(1, 1 + settings.tune // TUNING_BATCH):
        sizes *= np.exp(2 * (acceptance(TUNING_BATCH) - BEST_ACCEPTANCE) / np.sqrt(batch))
    draws = np.empty((settings.draws, density.size))
    for draw in range(settings.draws):
        acceptance(settings.thin)
        draws[draw] = position
        report_progress(draw + 1, settings.draws)
    evaluations = np.full(settings.draws, settings.thin * density.size + 1)
    never = np.zeros(settings.draws, dtype=bool)
    return Chain(draws, never, evaluations, never)
