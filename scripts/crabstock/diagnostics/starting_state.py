"""Whether the data agree with a start at equilibrium: a refit with free starting numbers."""

from typing import Any

import numpy as np

from crabstock.estimation.minimise import descend
from crabstock.estimation.problem import Problem
from crabstock.population.history import replay

ITERATIONS = (40, 150, 300)
"""Enough to show a large gain. The fit itself is not reported, so it need not be finished."""


def freed_start(problem: Problem, best: np.ndarray) -> dict[str, Any]:
    """The content of start.json."""
    config, model = problem.config, problem.model
    population = config.population.model_copy(update={"start": "estimated"})
    # Estimated numbers may include the first recruits, which leaves one deviation fewer.
    parameters = {name: p for name, p in config.parameters.items() if not name.startswith("zeta_")}
    changes = {"population": population, "parameters": parameters}
    freed = Problem(config.model_copy(update=changes), problem.tables)
    objective, space = freed.objective(), freed.space
    starts = dict(zip(freed.model.names, space.start_values, strict=True))
    fitted = {
        n: value for n, value in zip(model.names, best, strict=True) if not n.startswith("zeta_")
    }
    start = space.inside(space.free(freed.model.values(starts | fitted)), 1e-3)
    ends = [
        descend(objective, each, space.lower, space.upper, ITERATIONS)
        for each in (start, space.start)
    ]
    position = min(ends, key=objective.value)
    keeping = problem.first_keeping_fleet
    before = replay(model, best, keeping).spawning_kg[0]
    after = replay(freed.model, objective.parameter_values(position), keeping).spawning_kg[0]
    return {
        "start": config.population.start,
        "gain": problem.objective().value(problem.space.free(best)) - objective.value(position),
        "extra_parameters": len(space.names) - len(problem.space.names),
        "median_change": float(np.median(np.abs(after / before - 1))),
        "last_ratio": after[-1] / before[-1],
    }
