"""What the figures of catch rates share."""

from typing import Any

import pandas as pd

from crabstock.config.stock import Years
from crabstock.report.settings import RatePage

UNITS = {
    "pots": "kg a pot",
    "days": "kg a day",
    "hours": "kg an hour",
    "effort": "kg a unit of effort",
}


def record_name(model: dict[str, Any]) -> str:
    """From catch_rate_model.json."""
    return "boat-day" if model["has_days"] else "record"


def rate_unit(config: RatePage, model: dict[str, Any]) -> str:
    effort = config.catch_rates.effort
    if not effort:
        return f"kg a {record_name(model)}"
    return UNITS.get(effort.casefold(), f"kg a unit of {effort}")


def every_year(table: pd.DataFrame, years: Years) -> pd.DataFrame:
    """A row for each fishing year, so that a plotted line breaks where there is no value."""
    return pd.DataFrame({"fishing_year": years.all}).merge(table, how="left")


def every_month(table: pd.DataFrame, years: Years) -> pd.DataFrame:
    """As `every_year`, for calendar months."""
    year, month = years.calendar(pd.RangeIndex(12 * years.count))
    return pd.DataFrame({"year": year, "month": month}).merge(table, how="left")
