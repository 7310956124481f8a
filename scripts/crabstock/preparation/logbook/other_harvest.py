"""Landings that the logbook lacks, such as those from before it began."""

import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.tables.names import match_names
from crabstock.tables.problems import rows_problem

SECTOR = "other records"
SEASON_YEARS = 5
"""A year's total is spread over the months as the logbook's landings are in so many years."""


def with_fishing_years(other: pd.DataFrame, years: Years) -> pd.DataFrame:
    """A year is a calendar one beside a month, and otherwise a fishing year."""
    dated = years.fishing_year(other["year"], other["month"]).where(other["month"].notna())
    return other.assign(fishing_year=dated.fillna(other["fishing_year"]).fillna(other["year"]))


def with_other_harvest(
    logged: pd.DataFrame, other: pd.DataFrame, years: Years, settings: Logbook
) -> pd.DataFrame:
    """The logbook's harvest by month, fleet and sector, and the rows of `data.other_harvest`."""
    other = with_fishing_years(other, years)
    other = other[other["fishing_year"].isin(years.all)]
    fleet = match_names(other["fleet"], logged["fleet"]).fillna(other["fleet"])
    other = other.assign(fleet=fleet.fillna(settings.default_fleet))
    other["sector"] = other["sector"].str.lower()
    landed = logged[logged["harvest_kg"] > 0]
    landed = landed.assign(fishing_year=years.fishing_year(landed["year"], landed["month"]))
    is_logged, parts = [], [logged]
    for row in other.itertuples():
        own = landed[landed["fleet"] == row.fleet]
        is_same = own["fishing_year"] == row.fishing_year
        is_same &= pd.isna(row.month) | (own["month"] == row.month)
        is_logged.append((is_same & (pd.isna(row.sector) | (own["sector"] == row.sector))).any())
        shares = pd.Series({row.month: 1.0})
        if pd.isna(row.month):
            shares = _season(own if len(own) else landed, row.fishing_year)
        month = shares.index.to_numpy(int)
        year = years.calendar(12 * (int(row.fishing_year) - years.first) + years.position(month))[0]
        names = {"fleet": row.fleet, "sector": SECTOR if pd.isna(row.sector) else row.sector}
        kg = row.harvest_kg * shares.to_numpy()
        parts.append(pd.DataFrame({"year": year, "month": month, **names, "harvest_kg": kg}))
    if problems := rows_problem(
        other.loc[is_logged],
        "harvest_kg",
        lambda row: (
            f"the logbook has this fleet's landings in {years.label(int(row.fishing_year))}"
        ),
        "They would count twice. Remove the row, give only the months that the logbook lacks, or "
        "name a sector that it does not have.",
    ):
        raise InputError(*problems)
    return pd.concat(parts).groupby(list(logged)[:-1], as_index=False).sum()


def _season(landed: pd.DataFrame, year: int) -> pd.Series:
    """Each calendar month's share of the landings of the nearest years."""
    nearest = sorted(set(landed["fishing_year"]), key=lambda own: (abs(own - year), own))
    rows = landed[landed["fishing_year"].isin(nearest[:SEASON_YEARS])]
    by_month = rows.groupby("month")["harvest_kg"].sum() if nearest else pd.Series(1, range(1, 13))
    return by_month / by_month.sum()
