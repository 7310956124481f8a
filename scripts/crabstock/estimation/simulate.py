"""New index values and size compositions, drawn from a model at known parameter values."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crabstock.estimation.fit_tables import predicted_proportions
from crabstock.estimation.problem import ModelTables, Problem


def simulate_tables(
    problem: Problem,
    values: np.ndarray,
    index_sd: np.ndarray | float,
    sample_size: np.ndarray | float,
    rng: np.random.Generator,
) -> ModelTables:
    """Tables with the problem's own design: lognormal indices and multinomial compositions."""
    observations, objective = problem.observations, problem.objective()
    objective.value(problem.space.free(values))
    noise = index_sd * rng.standard_normal(len(observations.indices))
    indices = observations.indices.assign(value=np.exp(objective.work.log_expected + noise))

    keys, midpoints = observations.compositions, problem.config.sizes.midpoints_mm
    crabs = np.broadcast_to(np.rint(sample_size).astype(int), len(keys))
    counts = rng.multinomial(crabs, predicted_proportions(problem, objective.run))
    cells = keys.drop(columns="crabs").merge(pd.DataFrame({"size_mm": midpoints}), how="cross")
    sizes = cells.assign(count=counts.ravel().astype(float))
    return replace(problem.tables, indices=indices, size_compositions=sizes[sizes["count"] > 0])
