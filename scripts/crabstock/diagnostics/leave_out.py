"""The best fit with one source of data left out at a time."""

from typing import Any

import numpy as np
import pandas as pd

from crabstock.advice.at_best_fit import results_and_trajectory
from crabstock.config.settings import AdviceSettings
from crabstock.estimation.minimise import minimise
from crabstock.estimation.problem import Problem

TRACE = 1e-8
"""The weight that a source keeps. What it alone informs then stays where it was."""


def left_out(
    problem: Problem[AdviceSettings], best: np.ndarray
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The results and the trajectories. The first row is the base. The others are each one search
    from there, at its tuned weights."""
    config, observations = problem.config, problem.observations
    known = {"indices": observations.index_names, "samples": observations.sizes.names, "tags": [""]}
    rows, paths = list[dict[str, Any]](), []
    for part, name in [("", ""), *(s for s in config.sources_fitted if s[1] in known[s[0]])]:
        own, values, key = problem, best, {"kind": part or "none", "source": name}
        if part:
            own = Problem(_without(config, part, name), problem.tables)
            start = own.space.free(
                own.model.values(dict(zip(problem.model.names, best, strict=True)))
            )
            end = minimise(objective := own.objective(), start, own.space.lower, own.space.upper)
            if not end.converged:
                rows.append(key | {"converged": False})
                continue
            values = objective.parameter_values(end.position)
        results, trajectory = results_and_trajectory(own.model, values, config)
        rows.append(key | {"converged": True} | results)
        paths.append(pd.DataFrame(key | trajectory))
    return pd.DataFrame(rows), pd.concat(paths)


def _without(config: AdviceSettings, part: str, name: str) -> AdviceSettings:
    section: Any = getattr(config, part)
    faint = (section[name] if name else section).model_copy(update={"weight": TRACE})
    return config.model_copy(update={part: section | {name: faint} if name else faint})
