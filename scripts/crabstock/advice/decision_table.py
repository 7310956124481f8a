"""Every harvest option projected for every posterior draw, and the risks that follow."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.advice.projections import future_deviations, harvest_options, project
from crabstock.advice.settings import ProjectionSettings
from crabstock.advice.status import Status
from crabstock.intervals import estimate_and_interval
from crabstock.log import progress
from crabstock.population.history import History
from crabstock.seeds import random_stream


class DecisionTables(NamedTuple):
    projections: pd.DataFrame
    risk: pd.DataFrame
    rebuilding: pd.DataFrame


def decision_tables(
    history: History, f_target: np.ndarray, config: ProjectionSettings
) -> DecisionTables:
    """Row 0 of the stocks is the best fit. All options meet the same random numbers."""
    points, count = config.reference_points, config.projections.years
    years = config.years.last + 1 + np.arange(count)
    # Drawn year by year, so that a longer projection extends a shorter one.
    normals = random_stream(config.seed, "recruitment").standard_normal((count, len(f_target))).T
    now = Status(history, points).past[:, -1]
    paths, risks, rebuilding = [], [], []
    for centring in ("deterministic", "mean", "median"):
        progress(f"Projecting with {centring} recruitment")
        stocks = history.first() if centring == "deterministic" else history
        rows = slice(len(stocks.values))
        deviations = future_deviations(stocks, normals[rows], centring)
        for option in harvest_options(config.projections):
            future = project(stocks, points, f_target[rows], option, deviations)
            key = {"option": option.label, "recruitment": centring}
            results = {"exploitable_ratio": future.exploitable_ratio, points.status: future.status}
            for quantity, values in (results | {"harvest_t": future.harvest_t}).items():
                summary = estimate_and_interval(values)
                if centring != "deterministic":
                    summary["estimate"] = np.full(count, np.nan)
                about = {"kind": option.kind, "buffer": option.buffer, "fishing_year": years}
                paths.append(pd.DataFrame(key | about | {"quantity": quantity} | summary))
            if centring == "deterministic":
                continue
            ratio = future.status[1:]
            chances = {
                "probability_below_limit": (ratio < points.limit).mean(axis=0),
                "probability_above_target": (ratio >= points.target).mean(axis=0),
            }
            risks.append(pd.DataFrame(key | {"fishing_year": years} | chances))
            from_now = np.column_stack([now[1:], ratio])
            outlook = {
                "years_to_rebuild": years_to_rebuild(from_now, points.target),
                "probability_of_shortfall": future.short[1:].any(axis=1).mean(),
            }
            rebuilding.append(key | outlook)
    return DecisionTables(pd.concat(paths), pd.concat(risks), pd.DataFrame(rebuilding))


def years_to_rebuild(ratios: np.ndarray, target_ratio: float) -> float:
    """The first year, with now as 0, in which at least half of the draws are at the target."""
    rebuilt = np.flatnonzero((ratios >= target_ratio).mean(axis=0) >= 0.5)
    return float(rebuilt[0]) if len(rebuilt) else np.nan
