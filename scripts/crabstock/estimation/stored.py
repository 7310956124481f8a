"""A fitted model, back from its result tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from crabstock.config.settings import AdviceSettings, HistorySettings
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.population.history import History, replay
from crabstock.population.model import PopulationModel
from crabstock.tables.write import read_result


def best_values(model: PopulationModel, parameters: pd.DataFrame) -> np.ndarray:
    """From parameters.csv."""
    estimates = parameters.set_index("parameter")["estimate"].to_dict()
    # Those that it leaves out were held at their starts, unless nothing depends on them.
    return np.nan_to_num(model.values(estimates), nan=1)


def best_and_draws(
    model: PopulationModel, parameters: pd.DataFrame, posterior: pd.DataFrame | None, most: int
) -> np.ndarray:
    """The best fit in row 0, then at most so many draws, evenly spaced through the chains."""
    best = best_values(model, parameters)
    if posterior is None:
        return best[None]
    rows = np.linspace(0, len(posterior) - 1, min(most, len(posterior))).round().astype(int)
    values = np.tile(best, (1 + len(rows), 1))
    for name in posterior.columns.drop(["chain", "draw"]):
        values[1:, model.slot_of[name]] = posterior[name].to_numpy()[rows]
    return values


def stored_history(config: AdviceSettings, files: Mapping[str, str]) -> History:
    """The best fit and the posterior draws, if there are any, replayed through the data."""
    return history_for_advice(*_model_and_values(config, files), config)


def assessed_history(
    model: PopulationModel, values: np.ndarray, config: HistorySettings
) -> History:
    """Measured against the config's reference fleet and years."""
    return replay(model, values, config.reference_points.fleet, config.reference_points.years)


def history_for_advice(
    model: PopulationModel, values: np.ndarray, config: AdviceSettings
) -> History:
    bycatch = config.in_year(config.years.last + 1).bycatch_fleets
    history = assessed_history(model, values, config)
    points = config.reference_points
    return history.with_bycatch(bycatch, history.closing(points.pattern_years, points.pattern_last))


def _model_and_values(
    config: AdviceSettings, files: Mapping[str, str]
) -> tuple[PopulationModel, np.ndarray]:
    model, settings = Problem(config, ModelTables.read(files)).model, config.reference_points
    posterior = read_result(files["posterior"]) if "posterior" in files else None
    values = best_and_draws(model, read_result(files["parameters"]), posterior, settings.draws)
    return model, values


def replicate_history(
    config: AdviceSettings, files: Mapping[str, str], count: int
) -> tuple[History, np.ndarray]:
    """A posterior draw for each replicate, and its row among those of the reference points."""
    model, values = _model_and_values(config, files)
    rows = 1 + np.arange(count) * (len(values) - 1) // count
    return history_for_advice(model, values[rows], config), rows


def drawn_history(config: AdviceSettings, files: Mapping[str, str], count: int) -> History:
    """The best fit and exactly so many draws, of which some repeat if the chains hold fewer."""
    model = Problem(config, ModelTables.read(files)).model
    tables = read_result(files["parameters"]), read_result(files["posterior"])
    values = best_and_draws(model, *tables, count)
    rows = 1 + np.arange(count) * (len(values) - 1) // count
    return history_for_advice(model, values[[0, *rows]], config)
