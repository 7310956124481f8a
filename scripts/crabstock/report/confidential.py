"""Annual harvest as it may be published, with no figure that rests on too few boats."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from crabstock.config.stock import Years
from crabstock.report.section import Section
from crabstock.report.settings import Published

CELL = ["fishing_year", "fleet", "sector"]
NOT_FROM_LOGBOOKS = "recreational"
POOLED = "Pooled for confidentiality"


def published_harvest(section: Section, config: Published, harvest: pd.DataFrame) -> pd.DataFrame:
    """`annual_harvest` for a section that declares `boat_counts.harvest_boats(plan)`."""
    boats = section.read("boats") if "boats" in section.files else None
    private = private_recreational_years(section, config)
    return annual_harvest(harvest, boats, config.years, config.report.min_boats, private)


def private_recreational_years(section: Section, config: Published) -> list[int]:
    """The years whose recreational harvest is a multiple of a hidden catch rate, or partly so."""
    if "annual_rates" not in section.files:
        return []
    rates, annual = section.read("annual_rates"), section.read("recreational")
    # A year with no rate takes its neighbours', and with it their secrecy.
    is_hidden = rates.boats < config.report.min_boats
    hidden_part = np.interp(annual.fishing_year, rates.fishing_year, is_hidden)
    return annual.fishing_year[(hidden_part > 0) & ~annual.surveyed].tolist()


def annual_harvest(
    harvest: pd.DataFrame,
    boats: pd.DataFrame | None,
    years: Years,
    min_boats: int,
    private_recreational: Collection[int] = (),
) -> pd.DataFrame:
    """Tonnes by fishing year, fleet and sector, with `status` shown, pooled or withheld.

    A year's hidden cells are pooled with one that has enough boats, so that the total less the
    cells shown is never a hidden cell. That one is of the fleet and sector that landed least over
    all years, which keeps the main series unbroken. With no such cell they are withheld, and their
    tonnes are missing. `boats` is None when the harvest is not from a logbook.
    """
    harvest = harvest.assign(
        fishing_year=years.fishing_year(harvest.year, harvest.month),
        harvest_t=harvest.harvest_kg / 1000,
    )
    harvest = harvest[harvest.fishing_year.isin(years.all) & (harvest.harvest_t > 0)]
    cells = harvest.groupby(CELL, as_index=False).harvest_t.sum().assign(status="shown")
    if boats is None:
        return cells
    counts = cells.merge(boats[boats.period == "year"], on=CELL, how="left").boats.fillna(0)
    from_logbooks = cells.sector != NOT_FROM_LOGBOOKS
    all_years_t = cells.groupby(["fleet", "sector"]).harvest_t.transform("sum")
    for _, year in cells[from_logbooks].groupby("fishing_year"):
        is_hidden = counts[year.index] < min_boats
        if is_hidden.all():
            cells.loc[year.index, "status"] = "withheld"
        elif is_hidden.any():
            partner = all_years_t[year.index[~is_hidden]].idxmin()
            cells.loc[[*year.index[is_hidden], partner], "status"] = "pooled"
    cells.loc[cells.status != "shown", ["fleet", "sector"]] = ""
    cells.loc[~from_logbooks & cells.fishing_year.isin(private_recreational), "status"] = "withheld"
    cells = cells.groupby([*CELL, "status"], as_index=False).harvest_t.sum()
    return cells.assign(harvest_t=cells.harvest_t.mask(cells.status == "withheld"))


def annual_totals(cells: pd.DataFrame, years: Years) -> pd.Series:
    """Tonnes by fishing year, missing where any part is withheld."""
    totals = cells.groupby("fishing_year").harvest_t.sum(skipna=False)
    return totals.reindex(years.all, fill_value=0.0)
