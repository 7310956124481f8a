"""Keeping logbook figures that would give away a boat's out of the report."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from crabstock.config.report import Privacy
from crabstock.config.stock import Years
from crabstock.report.privacy import is_private
from crabstock.report.section import Section
from crabstock.report.settings import PublishedRates

RATES = ("value", "lower", "upper", "nominal", "cv", "boats")
UNITS = {
    "pots": "kg a pot",
    "days": "kg a day",
    "hours": "kg an hour",
    "effort": "kg a unit of effort",
}
INDEX_MONTH = ["index", "year", "month"]


def hide_few_boats(
    table: pd.DataFrame, rule: Privacy, columns: Sequence[str] = RATES
) -> pd.DataFrame:
    """The table with `columns` blank, and `hidden` true, in rows that are private."""
    return _blank(table, is_private(table, rule), columns)


def hide_months(monthly: pd.DataFrame, rule: Privacy) -> pd.DataFrame:
    """As `hide_few_boats`, for one monthly series or for several with an `index` column.

    A year's rate is the mean of its months. So a year with a hidden month also loses the month with
    the fewest boats among the rest, and the mean less the months shown gives neither.
    """
    hidden = is_private(monthly, rule)
    series_year = [name for name in ("index", "fishing_year") if name in monthly]
    for _, year in monthly.sort_values(["boats", "year", "month"]).groupby(series_year):
        if hidden[year.index].any():
            hidden.loc[year.index[~hidden[year.index]][:1]] = True
    return _blank(monthly, hidden, RATES)


def mask_indices(
    section: Section, config: PublishedRates, rows: pd.DataFrame, columns: Sequence[str]
) -> pd.DataFrame:
    """Rows with an index, year and month, with `columns` blank and `hidden` true in hidden months.

    Name every column from which an observed value follows, such as a residual. The section must
    have settings that extend `PublishedRates`, and declare `boat_counts.index_boats(plan)`.
    """
    series = []
    if "monthly_rates" in section.files:
        assert config.catch_rates
        whole = section.read("monthly_rates").assign(index=config.catch_rates.index)
        series = [whole, section.read("fleet_rates")]
    private: set[tuple] = set()
    for monthly in series:
        months = hide_months(monthly, config.report)
        private.update(months.loc[months["hidden"], INDEX_MONTH].itertuples(index=False))
    hidden = pd.MultiIndex.from_frame(rows[INDEX_MONTH]).isin(private)
    return _blank(rows, pd.Series(hidden, rows.index), columns)


def _blank(table: pd.DataFrame, hidden: pd.Series, columns: Sequence[str]) -> pd.DataFrame:
    # With boat-days, mean catches become totals, and a hidden part is the whole less the others.
    table = table.drop(columns=["boat_days", "top_boat_share"], errors="ignore")
    return table.assign(**{name: table[name].mask(hidden) for name in columns}, hidden=hidden)


def record_name(model: dict[str, Any]) -> str:
    """From catch_rate_model.json."""
    return "boat-day" if model["has_days"] else "record"


def rate_unit(config: PublishedRates, model: dict[str, Any]) -> str:
    effort = config.catch_rates and config.catch_rates.effort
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
