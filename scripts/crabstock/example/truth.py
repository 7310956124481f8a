"""The known stock behind the example's files."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.config.fishery import Sample
from crabstock.config.parameters import default_parameters
from crabstock.config.settings import ModelSettings
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.estimation.observed_sizes import COMPOSITION_KEY
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.population.history import replay


@dataclass(frozen=True)
class Truth:
    """The true stock, month by month over `years`. Sexes are in `biology.sex_names` order."""

    years: Years
    harvest_kg: dict[str, np.ndarray]
    """By fleet: (months,). All sectors together."""
    index: dict[str, np.ndarray]
    """By index in the config: its expected value up to a constant, season included, (months,)."""
    selected: dict[str, np.ndarray]
    """By fleet or survey: numbers × selectivity up to a constant, (months, sexes, size classes)."""
    exploitable_ratio: np.ndarray
    """(years,)"""
    spawning_ratio: np.ndarray
    """(years,)"""


def true_stock(config: ModelSettings, parameters: pd.DataFrame, harvest: pd.DataFrame) -> Truth:
    """A config's model at known parameters, under a known harvest."""
    known = parameters.set_index("parameter")["estimate"].to_dict()
    if missing := [p.name for p in default_parameters(config) if not (p.fixed or p.name in known)]:
        raise InputError(f"example.parameters has no true value for {', '.join(missing)}. Add it.")
    gears = [*config.fleets, *config.surveys]
    samples = {gear: Sample(gear=gear, crabs="caught") for gear in gears}
    config = config.model_copy(update={"samples": samples})
    problem = Problem(config, _observing_everything(config, harvest))
    model, objective = problem.model, problem.objective()
    values = model.values(known)
    objective.value(problem.space.free(values))
    history, run = replay(model, values), objective.run
    indices, compositions = problem.observations.indices, problem.observations.sizes.compositions
    views = problem.observations.arrays.compositions.views[:, 0]
    log_expected = problem.observations.log_expected(objective.work)
    return Truth(
        years=config.years,
        harvest_kg=dict(zip(model.fleets, model.fishing.catch.T, strict=True)),
        index={name: np.exp(log_expected[indices["index"] == name]) for name in config.indices},
        selected={
            gear: model.grid.summed(
                model.numbers(run) * model.view_values(run, views[compositions["sample"] == gear])
            )
            for gear in gears
        },
        exploitable_ratio=history.exploitable_ratio[0],
        spawning_ratio=history.spawning_ratio[0],
    )


def _observing_everything(config: ModelSettings, harvest: pd.DataFrame) -> ModelTables:
    """Placeholder observations in every month, for which the model then gives its predictions."""
    year, month = config.years.calendar(np.arange(12 * config.years.count))
    months = pd.DataFrame({"year": year, "month": month})
    indices = months.merge(pd.DataFrame({"index": list(config.indices)}), how="cross")
    cells = pd.MultiIndex.from_product(
        [config.samples, config.sizes.midpoints_mm[:2]], names=["sample", "size_mm"]
    )
    sizes = months.merge(cells.to_frame(index=False), how="cross").assign(sex="unknown", count=1.0)
    return ModelTables(
        harvest, indices.assign(value=1.0, cv=1.0), sizes[[*COMPOSITION_KEY, "size_mm", "count"]]
    )
