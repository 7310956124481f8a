"""The delay-difference stock, projected by sex under closures."""

import numpy as np
import pandas as pd

from crabstock.companions.delay_difference import Reconstruction
from crabstock.config.companions import Closure, DelayDifference

OPEN = "No closure"
RECENT_YEARS = 10
COLUMNS = ["closure", "anomaly", "year", "female_spawners_t", "female_catch_t", "male_catch_t"]


def projection_effort(annual: pd.DataFrame, settings: DelayDifference) -> float:
    if settings.projection_effort is not None:
        return settings.projection_effort
    return float(annual["effort"].tail(RECENT_YEARS).mean())


def project_closures(run: Reconstruction, g: float, settings: DelayDifference) -> pd.DataFrame:
    """A row for each closure, anomaly and year, or none without a stock-recruit curve."""
    closures = {OPEN: Closure(effort=1, female_harvest=1), **settings.closures}
    rows = [
        (name, anomaly, *year)
        for name, closure in closures.items()
        for anomaly in sorted(set(settings.anomalies))
        for year in _project(run, g, settings, closure, anomaly)
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _project(
    run: Reconstruction, g: float, settings: DelayDifference, closure: Closure, anomaly: float
) -> list[tuple[int, float, float, float]]:
    if run.curve is None:
        return []
    mortality = settings.catchability * projection_effort(run.years, settings) * closure.effort
    harvest_rates = -np.expm1(-mortality) * np.array([closure.female_harvest, 1])
    females = list(run.years["spawners_t"] / 2)
    left = np.full(2, females[-1])
    rows = []
    for ahead in range(1, settings.projection_years + 1):
        # The curve was fitted to both sexes at an even ratio, and it is females that lay the eggs.
        parents = 2 * females[-settings.recruitment_lag_years]
        biomass = g * left + run.curve.recruits_t(parents) * np.exp(anomaly) / 2
        catch = biomass * harvest_rates
        left = biomass - catch
        females.append(left[0])
        rows.append((run.years["year"].iloc[-1] + ahead, left[0], catch[0], catch[1]))
    return rows
