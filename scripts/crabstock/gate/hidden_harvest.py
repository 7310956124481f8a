"""The harvests to hide, and the map of those that are left.

`landings` are each boat's, by fishing year, fleet, sector and grid.
"""

from typing import Any

import pandas as pd

from crabstock.config.report import Privacy
from crabstock.config.stock import Years
from crabstock.gate.rounding import rounded
from crabstock.gate.rule import hidden_cells, is_private, with_cover
from crabstock.preparation.logbook.boats import boats_behind

CELL = ["fishing_year", "fleet", "sector"]


def hidden_harvest(landings: pd.DataFrame, rule: Privacy) -> pd.DataFrame:
    """The cells that are not shown, with `status` pooled or withheld.

    A year's private cells are pooled with others, so that the total less the cells shown is never
    private. Those are of the fleets and sectors that landed least over all years, which keeps the
    main series unbroken. If no pool will do, all are withheld.
    """
    cells = (
        boats_behind(landings, CELL, "kg").join(landings.groupby(CELL)["kg"].sum()).reset_index()
    )
    cells["in_all"] = cells.groupby(["fleet", "sector"])["kg"].transform("sum")
    cells["status"] = "shown"
    for _, year in cells.sort_values("in_all", kind="stable").groupby("fishing_year"):
        pooled = with_cover(year, is_private(year, rule), rule)
        where, status = (year.index, "withheld") if pooled is None else (pooled, "pooled")
        cells.loc[where, "status"] = status
    return cells.loc[cells["status"] != "shown", [*CELL, "status"]]


def shows_season(boats: pd.DataFrame, rule: Privacy) -> bool:
    """Shares by month over all years give no cell away, if each month passes in some cell."""
    months = boats[boats["period"] == "month"]
    return bool((~is_private(months, rule)).groupby(months["month"]).any().all())


def exposes_a_boat(
    landings: pd.DataFrame, hidden: pd.DataFrame, sector: str, first_year: int, rule: Privacy
) -> bool:
    """Whether each fleet's harvest in a sector since some year, less the cells shown, is private.
    Or else the pools of those years, less that."""
    rows = landings.merge(hidden[hidden["fishing_year"] >= first_year])
    is_own = rows["sector"] == sector
    is_rest = ~is_own & rows["fishing_year"].isin(rows.loc[is_own, "fishing_year"])
    rest = rows[is_rest & (rows["status"] == "pooled")].assign(fleet="")
    sums = boats_behind(pd.concat([rows[is_own], rest]), ["fleet"], "kg")
    return bool(is_private(sums, rule).any())


def harvest_map(
    landings: pd.DataFrame, hidden: pd.DataFrame, years: Years, rule: Privacy
) -> dict[str, Any]:
    """The mean harvest of each grid that has coordinates, over the years that may be shown."""
    unsafe = _unsafe_years(landings, hidden, rule)
    landings = landings[~landings["fishing_year"].isin(unsafe)]
    landings, by = (
        landings.assign(grid=landings["grid"].astype("str").fillna("")),
        ["fleet", "grid"],
    )
    places = {name: (name, "first") for name in ("latitude", "longitude")}
    grids = landings.groupby(by).agg(kg=("kg", "sum"), **places)
    grids = grids.join(boats_behind(landings, by, "kg")).reset_index()
    # Each fleet's total is published, so its private grids are covered by its own others.
    sums = (own.index for _, own in grids.sort_values("kg").groupby("fleet"))
    is_hidden = hidden_cells(grids, sums, rule)
    first, last = landings["fishing_year"].min(), landings["fishing_year"].max()
    count = sum(first <= year <= last and year not in unsafe for year in years.all)
    table = grids[["grid", *places]].assign(
        harvest_t=rounded(grids["kg"] / 1000 / count, "harvest_t").mask(is_hidden), hidden=is_hidden
    )
    placed = table.dropna(subset=list(places))
    return {
        "grids": placed,
        "has_unplaced": len(placed) < len(table),
        "years": [first, last],
        "left_out": [year for year in unsafe if first < year < last],
    }


def _unsafe_years(landings: pd.DataFrame, hidden: pd.DataFrame, rule: Privacy) -> list[int]:
    """A fleet's total on the map, less its published cells, is the sum of those that are hidden. So
    the map leaves out withheld years, and any in which that sum would give a boat's catch away."""
    unsafe = set(hidden.loc[hidden["status"] == "withheld", "fishing_year"])
    rows = landings.merge(hidden[CELL])
    while len(rows := rows[~rows["fishing_year"].isin(unsafe)]):
        sums = boats_behind(rows, ["fleet"], "kg")
        if not (exposed := rows["fleet"].isin(sums.index[is_private(sums, rule)])).any():
            break
        unsafe |= set(rows.loc[exposed, "fishing_year"])
    return sorted(unsafe)
