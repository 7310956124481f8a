"""Commercial harvest from every landing. A record unfit for catch rates was still a catch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.config.stock import Years
from crabstock.preparation.logbook.audit import Audit
from crabstock.preparation.logbook.rows import assessed_rows, classify_rows, fleets_of, regions_of

GEAR = ["fleet", "sector"]


@dataclass(frozen=True)
class CommercialHarvest:
    harvest: pd.DataFrame
    boats: pd.DataFrame
    """The boats behind each year's and each month's harvest. Rows that name none add none."""
    audit: pd.DataFrame
    notes: dict[str, Any]


def commercial_harvest(
    rows: pd.DataFrame, regions: pd.DataFrame | None, years: Years, settings: Logbook
) -> CommercialHarvest:
    """Sum canonical logbook rows by month, fleet and sector."""
    audit = Audit(settings)
    rows = assessed_rows(classify_rows(rows, years, settings), years, settings, audit)
    rows = audit.drop(rows, rows["role"] != "target", "not the assessed species", "expected")
    unrecorded = int(rows["unrecorded"].sum())
    rows = audit.drop(rows, rows["unrecorded"], "neither weight nor number", "expected")
    audit.note("landings summed", rows)

    region = regions_of(rows["grid"], regions)
    rows = rows.assign(
        year=rows["date"].dt.year,
        month=rows["date"].dt.month,
        fleet=fleets_of(region, settings.region_fleets, settings.default_fleet),
    )
    landed = rows[rows["kg"] > 0]
    harvest = landed.groupby(["year", "month", *GEAR])["kg"].sum().reset_index(name="harvest_kg")
    notes = {
        "duplicates": _tally(rows[rows["duplicate"]]),
        "from_numbers": _tally(landed[~(landed["weight_kg"] > 0)]),
        "no_region": _tally(rows[region.isna()]),
        "other_methods": _tally(rows[rows["sector"] == "other"]),
    }
    warnings = audit.warnings + list(_warnings(int(notes["duplicates"]["rows"]), unrecorded))
    return CommercialHarvest(
        harvest.astype(dict.fromkeys(GEAR, "str")),
        _boats(landed),
        audit.table(),
        {**notes, "warnings": warnings},
    )


def _boats(landed: pd.DataFrame) -> pd.DataFrame:
    counts = [
        landed.groupby([*when, *GEAR])["boat"]
        .nunique()
        .reset_index(name="boats")
        .assign(period=name)
        for name, when in {"year": ["fishing_year"], "month": ["fishing_year", "month"]}.items()
    ]
    boats = pd.concat(counts, ignore_index=True)[
        ["period", "fishing_year", "month", *GEAR, "boats"]
    ]
    return boats.astype({"month": "Int64", **dict.fromkeys(GEAR, "str")})


def _tally(rows: pd.DataFrame) -> dict[str, float]:
    return {"rows": len(rows), "kg": float(rows["kg"].sum()), "boats": int(rows["boat"].nunique())}


def _warnings(duplicates_kept: int, unrecorded: int) -> Iterator[str]:
    """Each of these biases the harvest, so even one row is worth a warning."""
    if duplicates_kept:
        yield (
            f"Landings that repeat another row exactly: {duplicates_kept:,}. They are counted as "
            "harvest. If they were entered twice, set logbook.duplicates to drop."
        )
    if unrecorded:
        yield (
            f"Landings with neither a weight nor a number: {unrecorded:,}. They add nothing to the "
            "harvest. Fill them in, or name the column of numbers under data.logbook.columns."
        )
