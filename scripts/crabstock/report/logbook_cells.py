"""Keeping logbook figures that rest on few boats out of the report."""

from collections.abc import Sequence

import pandas as pd

from crabstock.config.stock import Years

RATES = ("value", "lower", "upper", "nominal", "cv", "boat_days", "boats")


def hide_few_boats(
    table: pd.DataFrame, min_boats: int, columns: Sequence[str] = RATES
) -> pd.DataFrame:
    """The table with `columns` blank, and `hidden` true, in rows of fewer than `min_boats`."""
    hidden = table["boats"] < min_boats
    return table.assign(**{name: table[name].mask(hidden) for name in columns}, hidden=hidden)


def every_year(table: pd.DataFrame, years: Years) -> pd.DataFrame:
    """A row for each fishing year, so that a plotted line breaks where there is no value."""
    return pd.DataFrame({"fishing_year": years.all}).merge(table, how="left")


def every_month(table: pd.DataFrame, years: Years) -> pd.DataFrame:
    """As `every_year`, for calendar months."""
    year, month = years.calendar(pd.RangeIndex(12 * years.count))
    return pd.DataFrame({"year": year, "month": month}).merge(table, how="left")
