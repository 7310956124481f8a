"""The catch rates that fishers would see in each month, at equilibrium under some F."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from crabstock.advice.equilibrium import Equilibria, fishing_pattern
from crabstock.config.settings import AdviceSettings
from crabstock.population.history import History

COLUMNS = ["index", "level", "month", "value"]


def target_catch_rates(
    history: History, config: AdviceSettings, fits: pd.DataFrame, levels: Mapping[str, float]
) -> pd.DataFrame:
    """A fleet's catch over its F is the mean biomass that it meets. So each month's latest fitted
    value is scaled by the change in that, which keeps the month's own catchability."""
    points, model, years = config.reference_points, history.stocks.model, config.years
    pattern = fishing_pattern(history, points.pattern_years, points.pattern_last)
    equilibria, rows = Equilibria(history.stocks, pattern), []
    with np.errstate(invalid="ignore", divide="ignore"):
        past = (history.months.harvest_kg / history.months.mortality)[0]
        settled = {level: equilibria.at(np.array([f])).months for level, f in levels.items() if f}
        met = {level: (year.harvest_kg / year.mortality)[0] for level, year in settled.items()}
    for name in config.catch_rate_indices:
        index, fleet = config.indices[name], model.fleets.index(config.indices[name].gear)
        power = index.hyperstability
        power = history.values[0, model.slot_of[power]] if isinstance(power, str) else power
        own = fits[(fits["index"].astype(str) == name) & (fits["fishing_year"] <= years.last)]
        for row in own.sort_values("fishing_year").groupby("month").tail(1).itertuples():
            place = years.position(row.month)
            then = past[row.fishing_year - years.first, place, fleet]
            for level, now in met.items():
                value = row.predicted * (now[place, fleet] / then) ** power
                rows.append((name, level, row.month, value))
    return pd.DataFrame(rows, columns=COLUMNS).dropna()
