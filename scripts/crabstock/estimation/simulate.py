"""New index values and size compositions, drawn from a model at known parameter values."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crabstock.estimation.growth_results import moult_increments, recaptured_sizes
from crabstock.estimation.problem import ModelTables, Problem


def simulate_tables(
    problem: Problem,
    values: np.ndarray,
    index_sd: np.ndarray | float,
    sample_size: np.ndarray | float,
    rng: np.random.Generator,
    scatter: Callable[[np.ndarray], np.ndarray] = np.asarray,
) -> ModelTables:
    """Tables with the problem's own design: lognormal indices and multinomial compositions.
    `scatter` turns the model's proportions into those that the crabs are drawn from."""
    observations, objective = problem.observations, problem.objective()
    objective.value(problem.space.free(values))
    noise = index_sd * rng.standard_normal(len(observations.indices))
    log_values = observations.log_expected(objective.work) + noise
    indices = observations.indices.assign(value=np.exp(log_values))

    sizes = observations.sizes
    crabs = np.broadcast_to(
        np.maximum(np.rint(sample_size), 1).astype(int), len(sizes.compositions)
    )
    counts = rng.multinomial(crabs, scatter(sizes.predicted(objective.run)))
    keys = sizes.compositions[["sample", "year", "month"]]
    cells = sizes.by_size(count=counts * 1.0).join(keys, on="composition")
    cells = cells.rename(columns={"count_old_shell": "old_shell"})
    table = cells[cells["count"] > 0].filter([*keys, "sex", "size_mm", "count", "old_shell"])
    multipliers = {name: sample.size_multiplier for name, sample in problem.config.samples.items()}
    if set(multipliers.values()) - {1}:
        # A composition is worth the crabs that were drawn, so the multiplier must cancel.
        drawn = crabs[cells.loc[table.index, "composition"]]
        table = table.assign(sample_size=drawn / table["sample"].map(multipliers))
    table = table.reset_index(drop=True)
    return replace(
        problem.tables,
        indices=indices,
        size_compositions=table,
        tuned={},
        **_grown(problem, values, rng),
    )


def _grown(problem: Problem, values: np.ndarray, rng: np.random.Generator) -> dict[str, Any]:
    """The same crabs tagged and moulted, with new sizes afterwards."""
    tables, tags, grid = {}, problem.observations.tags, problem.model.grid
    if len(tags.table):
        crabs = _each_crab(tags.table)
        below = np.cumsum(recaptured_sizes(problem, values), axis=1)[crabs]
        classes = np.minimum((below < rng.random((len(crabs), 1))).sum(axis=1), grid.classes - 1)
        size_mm = grid.edges_mm[classes] + grid.width_mm * rng.random(len(crabs))
        if not tags.settings.in_classes:
            size_mm += rng.normal(0, tags.settings.measurement_sd_mm, len(crabs))
        tables["tags"] = tags.table.iloc[crabs].assign(recapture_size_mm=size_mm, count=1.0)
    if len(problem.observations.moults):
        parts = []
        for rows, increment in moult_increments(problem, values):
            crabs = _each_crab(rows)
            # Each row has a distribution of its own, and each of its crabs a draw from that.
            place = np.arange(len(crabs)) - np.searchsorted(crabs, crabs)
            drawn = increment.rvs((place.max() + 1, len(rows)), random_state=rng)[place, crabs]
            after_mm = rows["premoult_size_mm"].iloc[crabs] + drawn + 1e-9
            parts.append(rows.iloc[crabs].assign(postmoult_size_mm=after_mm.to_numpy(), count=1.0))
        tables["moults"] = pd.concat(parts)
    return {name: table.reset_index(drop=True) for name, table in tables.items()}


def _each_crab(table: pd.DataFrame) -> np.ndarray:
    return np.repeat(np.arange(len(table)), np.maximum(np.rint(table["count"]), 1).astype(int))
