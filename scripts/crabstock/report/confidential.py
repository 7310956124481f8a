"""Annual harvest as it may be published, with no figure that rests on too few boats."""

import pandas as pd

from crabstock.config.stock import Years

CELL = ["fishing_year", "fleet", "sector"]
NOT_FROM_LOGBOOKS = "recreational"
POOLED = "Pooled for confidentiality"


def annual_harvest(
    harvest: pd.DataFrame, boats: pd.DataFrame | None, years: Years, min_boats: int
) -> pd.DataFrame:
    """Tonnes by fishing year, fleet and sector, with `status` shown, pooled or withheld.

    A year's hidden cells are pooled with its smallest cell that has enough boats, so that the total
    less the cells shown is never a hidden cell. With no such cell they are withheld, and their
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
    for _, year in cells[from_logbooks].groupby("fishing_year"):
        is_hidden = counts[year.index] < min_boats
        if is_hidden.all():
            cells.loc[year.index, "status"] = "withheld"
        elif is_hidden.any():
            partner = year.harvest_t[~is_hidden].idxmin()
            cells.loc[[*year.index[is_hidden], partner], "status"] = "pooled"
    cells.loc[cells.status != "shown", ["fleet", "sector"]] = ""
    cells = cells.groupby([*CELL, "status"], as_index=False).harvest_t.sum()
    return cells.assign(harvest_t=cells.harvest_t.mask(cells.status == "withheld"))


def annual_totals(cells: pd.DataFrame, years: Years) -> pd.Series:
    """Tonnes by fishing year, missing where any part is withheld."""
    totals = cells.groupby("fishing_year").harvest_t.sum(skipna=False)
    return totals.reindex(years.all, fill_value=0.0)
