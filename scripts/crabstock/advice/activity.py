"""What the fleets catch and the effort it takes, which is all that economics needs of the model."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.config.default_parameters import HARMONICS
from crabstock.population.history import History
from crabstock.population.kernel.batch import Outcome


class Activity(NamedTuple):
    """A year's fishing. All arrays are (..., 12, fleets)."""

    harvest_kg: np.ndarray
    effort: np.ndarray
    """As a share of the fleet's recent annual effort."""
    priced_kg: np.ndarray
    """The harvest, with each size's weight times its relative price."""


class EffortScale:
    """Effort is catch over the model's catch rate, q_m × B2, relative to its recent level.

    Every fleet takes the season of the first index of a fleet in its area that has one.
    """

    def __init__(self, history: History, recent_years: int) -> None:
        model = history.stocks.model
        self._season = np.ones((len(history.values), 12, len(model.fleets)))
        areas = {name: fleet.area for name, fleet in model.config.fleets.items()}
        for index in reversed(model.config.indices.values()):
            if index.gear in model.fleets and index.seasonal_catchability:
                first = model.slot_of[f"{index.seasonal_catchability}_{HARMONICS[0]}"]
                waves = model.harmonics(index.season_start_month)
                season = np.exp(history.values[:, first : first + 4] @ waves.T)
                self._season[..., [a == areas[index.gear] for a in areas.values()]] = season[
                    ..., None
                ]
        self._is_instantaneous = model.is_instantaneous
        recent = self._catch_over_biomass(history.months)[:, -recent_years:].mean(axis=1)
        total = (recent / self._season).sum(axis=1, keepdims=True)
        self._unit = self._season * np.where(total > 0, total, np.inf)

    def activity(self, year: Outcome, rows: np.ndarray | slice = slice(None)) -> Activity:
        effort = self._catch_over_biomass(year) / self._unit[rows]
        return Activity(year.harvest_kg, effort, year.priced_kg)

    def _catch_over_biomass(self, months: Outcome) -> np.ndarray:
        """C / B2, which stays finite as a stock vanishes: F, or u / √(1 − u)."""
        return months.mortality if self._is_instantaneous else 2 * np.sinh(months.mortality / 2)


def activity_table(activity: Activity, keys: pd.DataFrame, fleets: list[str]) -> pd.DataFrame:
    """Arrays of (keys, 12, fleets) as a row for each key, month of the fishing year and fleet."""
    cells = pd.MultiIndex.from_product([range(1, 13), fleets], names=["fishing_month", "fleet"])
    table = keys.merge(cells.to_frame(index=False), how="cross")
    return table.assign(**{name: part.ravel() for name, part in activity._asdict().items()})


def from_table(table: pd.DataFrame) -> tuple[pd.DataFrame, Activity]:
    """The keys and arrays of an `activity_table`."""
    shape = -1, 12, table["fleet"].nunique()
    keys = table.drop(columns=["fishing_month", "fleet", *Activity._fields])[:: 12 * shape[2]]
    arrays = (table[name].to_numpy(float).reshape(shape) for name in Activity._fields)
    return keys.reset_index(drop=True), Activity(*arrays)
