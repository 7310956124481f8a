"""A screen of environmental series against what the model leaves unexplained, by lag."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtr

from crabstock.config.settings import ModelSettings

COLUMNS = ["covariate", "against", "index", "lag", "years", "effective_years", "correlation", "p"]
FEWEST_YEARS = 8
SIGNIFICANT = 0.05
MOST_MEMORY = 0.97
Target = tuple[str, str | None]
"""Recruitment, or an index and its name."""


def unexplained(
    config: ModelSettings, trajectory: pd.DataFrame, index_fit: pd.DataFrame
) -> dict[Target, pd.Series]:
    """By fishing year: the recruitment deviations, and each index's mean log residual."""
    deviations = trajectory.set_index("fishing_year")["recruitment_deviation"]
    series: dict[Target, pd.Series] = {
        ("recruitment", None): deviations[deviations.index.isin(config.deviation_years)]
    }
    for name, rows in index_fit.groupby("index", sort=False):
        if config.indices[str(name)].kind == "abundance":
            series["index", str(name)] = rows.groupby("fishing_year")["log_residual"].mean()
    return series


def screen(
    covariates: pd.DataFrame, series: Mapping[Target, pd.Series], longest_lag: int
) -> pd.DataFrame:
    """`adjusted_p` allows for all the lags and covariates that were tried against one series."""
    rows = []
    for name, own in covariates.groupby("covariate", sort=False):
        for target, values in series.items():
            for lag in range(longest_lag + 1):
                earlier = own["value"].set_axis(own["fishing_year"] + lag)
                rows.append((name, *target, lag, *_correlation(earlier, values)))
    table = pd.DataFrame(rows, columns=COLUMNS)
    tried = table.groupby(["against", "index"], dropna=False)["p"].transform("count")
    return table.assign(adjusted_p=(table["p"] * tried).clip(upper=1))


def _correlation(x: pd.Series, y: pd.Series) -> tuple[int, float, float, float]:
    """Two series with memory agree by chance more often, as if they had fewer years. That number
    is Bartlett's, for first-order autoregressions."""
    both = pd.concat([x, y], axis=1).dropna().sort_index()
    if len(both) < FEWEST_YEARS or (both.nunique() == 1).any():
        return len(both), np.nan, np.nan, np.nan
    years = both.index.to_numpy(int)
    shared = max(_memory(x) * _memory(y), 0) ** np.abs(np.subtract.outer(years, years))
    effective, r = len(both) / shared.sum(axis=1).mean(), both.corr().to_numpy()[0, 1]
    freedom = max(effective - 2, 1)
    t = abs(r) * np.sqrt(freedom / max(1 - r * r, 1e-300))
    return len(both), effective, r, 2 * stdtr(freedom, -t)


def _memory(series: pd.Series) -> float:
    """The correlation between neighbouring years, with its bias in short series taken out. Where
    years are seldom neighbours, it follows from that at the usual gap."""
    series = series.dropna().sort_index()
    gap = int(np.median(np.diff(series.index)))
    found = np.nan_to_num(series.corr(series.set_axis(series.index + gap)))
    found = np.clip(found + (1 + 3 * found) / len(series), -MOST_MEMORY, MOST_MEMORY)
    return float(found if gap == 1 else max(found, 0) ** (1 / gap))
