"""Forecasts of each index a year past the end of a peel."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crabstock.config.schema import Config
from crabstock.config.stock import Years
from crabstock.estimation.problem import ModelTables, Problem

COLUMNS = ["index", "year", "month", "fishing_year", "observed", "forecast", "naive"]


def hindcast(
    peel: Config, peel_tables: ModelTables, estimates: dict[str, float], base_tables: ModelTables
) -> pd.DataFrame:
    """The peel's fitted stock, stepped on under the real harvest with no recruitment deviation.

    The naive forecast is the latest value for the same month that the peel could have seen.
    """
    last = peel.years.last
    years = peel.years.model_copy(update={"last": last + 1})
    fitted = set(peel_tables.indices["index"])
    indices = _between(base_tables.indices, years, years.first, last + 1)
    tables = replace(
        peel_tables,
        harvest=pd.concat([peel_tables.harvest, _between(base_tables.harvest, years, last + 1)]),
        indices=indices[indices["index"].isin(fitted)],
        recruitment_covariate=base_tables.recruitment_covariate,
    )
    problem = Problem(peel.model_copy(update={"years": years}), tables)
    covariate = problem.model.arrays.timeline.covariate
    covariate -= covariate[:-1].mean()  # as the peel centred it
    objective = problem.objective()
    objective.value(problem.space.free(problem.model.values(_one_year_on(estimates, years.count))))

    table = problem.observations.indices.rename(columns={"value": "observed"})
    table["fishing_year"] = years.fishing_year(table["year"], table["month"])
    seen = table["fishing_year"] <= last
    # A peel restandardises its catch rates to another level, so catchability is taken afresh.
    gap = (np.log(table["observed"]) - objective.work.log_expected).where(seen)
    level = gap.groupby(table["index"]).transform("mean")
    table["forecast"] = np.exp(objective.work.log_expected + level)
    same_month = table["observed"].where(seen).groupby([table["index"], table["month"]])
    table["naive"] = same_month.transform("last")
    return table.loc[~seen & table["naive"].notna(), COLUMNS]


def _between(
    table: pd.DataFrame, years: Years, first: int, last: int | None = None
) -> pd.DataFrame:
    return table[years.fishing_year(table["year"], table["month"]).between(first, last or first)]


def _one_year_on(estimates: dict[str, float], count: int) -> dict[str, float]:
    """The same deviations and then a zero. Adding a year only rescales their basis."""
    n = count - 1
    scale = np.sqrt(n * n / ((n + 1) * (n - 1)))
    zetas = {f"zeta_{i}": estimates[f"zeta_{i}"] * scale for i in range(1, n)}
    return estimates | zetas | {f"zeta_{n}": 0.0}
