"""The model's parameters as the report shows them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from crabstock.config.scales import SCALES
from crabstock.config.settings import ModelSettings

SERIES = {
    "start": "Starting numbers, as logs over R0",
    "sex_ratio": "Each year's sex ratio, as a shift in its logit",
    "zeta": "Recruitment deviations, as contrasts between years",
    "deviation": "Recruitment deviations",
    "yearly_change": "Yearly changes in parameters",
}
"""The roles that have a parameter for each year or size class, which are too many to list."""
MONTHLY_M, ANNUAL_M = "natural_mortality", SCALES["natural_mortality"].name
DECIMALS = 5
"""Of a variance. One that is smaller is as good as none."""
PLAIN_FACTORS = {"xi": 1.0, "gamma": 1e-6}


def is_in_series(parameters: pd.DataFrame) -> pd.Series:
    return parameters.role.isin(SERIES)


def series_names(parameters: pd.DataFrame) -> list[str]:
    """What the series that this model has are called in a sentence."""
    names = {
        "zeta": "recruitment deviations",
        "deviation": "recruitment deviations",
        "sex_ratio": "yearly sex ratios",
        "start": "starting numbers",
        "yearly_change": "yearly changes in parameters",
    }
    return [name for role, name in names.items() if (parameters.role == role).any()]


def mortality_is_annual(config: ModelSettings) -> bool:
    """Whether the config gives M a year. The model always works by months."""
    return config.biology.natural_mortality_per_year is not None or ANNUAL_M in config.parameters


def in_config_units(
    table: pd.DataFrame, config: ModelSettings, values: Sequence[str]
) -> pd.DataFrame:
    """A table by `parameter`, with M a year in the columns `values` if the config gives it so."""
    if not mortality_is_annual(config):
        return table
    table, is_m = table.astype(dict.fromkeys(values, float)), table.parameter == MONTHLY_M
    table.loc[is_m, list(values)] *= 12
    table.loc[is_m, "parameter"] = ANNUAL_M
    if "description" in table:
        table.loc[is_m, "description"] = "Natural mortality a year"
    entry = config.parameters.get(MONTHLY_M)
    if "prior" in table and entry and entry.prior:
        table.loc[is_m, "prior"] += ", for M a month"
    return table


def plain_value(name: str, value: Any) -> Any:
    """Steepness for `xi`, and millions of recruits for `gamma`. Others are as they are."""
    return PLAIN_FACTORS[name] * SCALES[name].natural(value) if name in PLAIN_FACTORS else value


def plain_slope(name: str, value: Any) -> Any:
    step = 1e-6
    return (plain_value(name, value + step) - plain_value(name, value - step)) / (2 * step)


def in_plain_units(table: pd.DataFrame, values: Sequence[str]) -> pd.DataFrame:
    """A table by `parameter` with its columns `values`, and any standard errors, as plain
    values."""
    table = table.astype(dict.fromkeys(values, float))
    if "role" in table:
        is_variance = table.role == "extra_variance"
        table.loc[is_variance, list(values)] = table.loc[is_variance, list(values)].round(DECIMALS)
    for name in PLAIN_FACTORS:
        rows = table.parameter == name
        if "standard_error" in table:
            table.loc[rows, "standard_error"] *= plain_slope(name, table.estimate[rows])
        table.loc[rows, list(values)] = plain_value(name, table.loc[rows, list(values)])
    return table
