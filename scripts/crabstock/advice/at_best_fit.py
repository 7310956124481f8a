"""The results of one set of parameters, for a refit that keeps nothing else."""

from typing import Any

import numpy as np

from crabstock.advice.reference_points import reference_points, summary_table
from crabstock.config.settings import AdviceSettings
from crabstock.estimation.stored import history_for_advice
from crabstock.population.model import PopulationModel

BY_YEAR = ["exploitable_ratio", "exploitable_biomass_t", "spawning_biomass_t"]


def results_and_trajectory(
    model: PopulationModel, values: np.ndarray, config: AdviceSettings
) -> tuple[dict[Any, float], dict[str, Any]]:
    """The headline results by their names in summary.json, and columns by fishing year."""
    history = history_for_advice(model, values, config)
    points = summary_table(reference_points(history, config.reference_points))
    annual = history.annual()
    trajectory = {"fishing_year": config.years.all} | {name: annual[name][0] for name in BY_YEAR}
    return points.set_index("quantity")["estimate"].to_dict(), trajectory
