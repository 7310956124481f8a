"""Forecasts of each index a year past the end of a peel."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crabstock.config.settings import ModelSettings
from crabstock.estimation.problem import ModelTables, Problem

COLUMNS = ["index", "year", "month", "fishing_year", "observed", "forecast", "naive"]


def hindcast(
    peel: ModelSettings,
    peel_tables: ModelTables,
    estimates: dict[str, float],
    base_tables: ModelTables,
) -> pd.DataFrame:
    """The peel's fitted stock, stepped on under the real harvest with no recruitment deviation.

    The naive forecast is the latest value for the same month that the peel could have seen.
    """
    years = peel.years.model_copy(update={"last": peel.years.last + 1})
    config = peel.model_copy(update={"years": years})

    def is_seen(table: pd.DataFrame) -> pd.Series:
        return peel.years.holds(table["year"], table["month"])

    harvest, indices = (
        table[years.holds(table["year"], table["month"])]
        for table in (base_tables.harvest, base_tables.indices)
    )
    covariate = base_tables.recruitment_covariate
    if covariate is not None:
        covariate = covariate.assign(
            is_seen=covariate["fishing_year"] + 1 < peel.recruited_years.stop
        )
    tables = replace(
        peel_tables,
        harvest=pd.concat([peel_tables.harvest, harvest[~is_seen(harvest)]]),
        indices=indices[indices["index"].isin(set(peel_tables.indices["index"]))],
        recruitment_covariate=covariate,
    )
    problem = Problem(config, tables)
    objective, observations = problem.objective(), problem.observations
    starts = dict(zip(problem.model.names, problem.space.start_values, strict=True))
    known = starts | _one_year_on(estimates, config)
    objective.value(problem.space.free(problem.model.values(known)))

    table = observations.indices.rename(columns={"value": "observed"})
    table["fishing_year"] = years.fishing_year(table["year"], table["month"])
    seen, log_expected = is_seen(table), observations.log_expected(objective.work)
    # A peel restandardises its catch rates to another level, so catchability is taken afresh.
    gap = (np.log(table["observed"]) - log_expected).where(seen & observations.is_relative)
    level = gap.groupby(table["index"]).transform("mean").where(observations.is_relative, 0)
    table["forecast"] = np.exp(log_expected + level)
    is_abundance = [peel.indices[name].kind == "abundance" for name in table["index"]]
    same_month = table["observed"].where(seen).groupby([table["index"], table["month"]])
    table["naive"] = same_month.transform("last")
    return table.loc[~seen & np.array(is_abundance) & table["naive"].notna(), COLUMNS]


def _one_year_on(estimates: dict[str, float], config: ModelSettings) -> dict[str, float]:
    """The same deviations, and then the expected one. Adding a year to those that sum to zero only
    rescales their basis."""
    years = config.deviation_years
    if years[-1] < config.recruited_years[-1]:
        return estimates
    if config.population.deviations != "sum_to_zero":
        rho = estimates.get("recruitment_autocorrelation", 0)
        return estimates | {f"deviation_{years[-1]}": rho * estimates[f"deviation_{years[-2]}"]}
    n = len(years) - 1
    scale = np.sqrt(n * n / ((n + 1) * (n - 1)))
    zetas = {f"zeta_{i}": estimates[f"zeta_{i}"] * scale for i in range(1, n)}
    return estimates | zetas | {f"zeta_{n}": 0.0}
