"""Commercial harvest from every landing. A record unfit for catch rates was still a catch."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.config.stock import Years
from crabstock.preparation.logbook.audit import FROM_NUMBER, REPEATED, UNRECORDED, Audit, by_year
from crabstock.preparation.logbook.boats import BEHIND, all_boats_behind, boats_behind
from crabstock.preparation.logbook.grids import landings_by_grid
from crabstock.preparation.logbook.landing_doubts import warn_of_landings
from crabstock.preparation.logbook.other_harvest import with_other_harvest
from crabstock.preparation.logbook.rows import (
    assessed_rows,
    classify_rows,
    fleets_of,
    own_regions,
)
from crabstock.preparation.logbook.step_doubts import OF_HARVEST, step_doubts

GEAR = ["fleet", "sector"]


@dataclass(frozen=True)
class CommercialHarvest:
    harvest: pd.DataFrame
    boats: pd.DataFrame
    """The boats behind each year's and each month's harvest. Rows that name none add none."""
    grids: pd.DataFrame
    """Each boat's landings by grid, which are confidential."""
    audit: pd.DataFrame
    by_year: pd.DataFrame
    notes: dict[str, Any]


def commercial_harvest(
    rows: pd.DataFrame,
    regions: pd.DataFrame | None,
    years: Years,
    settings: Logbook,
    other: pd.DataFrame | None = None,
) -> CommercialHarvest:
    """Sum canonical logbook rows by month, fleet and sector, and add any `other` harvest."""
    audit = Audit(settings)
    rows = assessed_rows(classify_rows(rows, years, settings), years, settings, audit)
    rows = audit.drop(rows, rows["role"] != "target", "not the assessed species", "expected")
    rows = audit.drop(rows, rows["unrecorded"], UNRECORDED, "expected")
    audit.mark(rows, rows["duplicate"], REPEATED)
    audit.mark(rows, rows["is_from_number"], FROM_NUMBER)
    audit.note("landings summed", rows)

    region = own_regions(rows, regions)
    rows = rows.assign(
        year=rows["date"].dt.year,
        month=rows["date"].dt.month,
        fleet=fleets_of(region, settings.region_fleets, settings.default_fleet),
    )
    landed = rows[rows["kg"] > 0]
    # A month of empty days stays as a row of zero, which is how a closure is told from a gap.
    harvest = rows.groupby(["year", "month", *GEAR])["kg"].sum().reset_index(name="harvest_kg")
    harvest = harvest.astype(dict.fromkeys(GEAR, "str"))
    if other is not None:
        harvest = with_other_harvest(harvest, other, years, settings)
    notes = {
        "duplicates": _tally(rows[rows["duplicate"]]),
        "from_numbers": _tally(rows[rows["is_from_number"]]),
        "no_region": _tally(rows[region.isna()]),
        "other_methods": _tally(rows[rows["sector"] == "other"]),
    }
    warn_of_landings(rows, harvest, years, settings)
    return CommercialHarvest(
        harvest,
        _boats(landed),
        landings_by_grid(landed, regions),
        audit.table(),
        by_year(audit.steps),
        {**notes, "warnings": [*audit.warnings, *step_doubts(audit.steps, years, OF_HARVEST)]},
    )


def _boats(landed: pd.DataFrame) -> pd.DataFrame:
    counts = [
        boats_behind(landed, [*when, *GEAR], "kg").reset_index().assign(period=name)
        for name, when in {"year": ["fishing_year"], "month": ["fishing_year", "month"]}.items()
    ]
    boats = pd.concat(counts, ignore_index=True)[
        ["period", "fishing_year", "month", *GEAR, *BEHIND]
    ]
    return boats.astype({"month": "Int64", **dict.fromkeys(GEAR, "str")})


def _tally(rows: pd.DataFrame) -> dict[str, float]:
    behind = dict(zip(BEHIND, all_boats_behind(rows), strict=True))
    return {"rows": len(rows), "kg": float(rows["kg"].sum())} | behind
