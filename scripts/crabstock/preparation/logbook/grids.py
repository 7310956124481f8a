"""Landings by grid, for the report's map."""

import pandas as pd

from crabstock.findings import Kind
from crabstock.preparation.logbook.rows import regions_of
from crabstock.tables.problems import rows_doubt

DEGREES = {"latitude": (-90, 90), "longitude": (-180, 360)}
FARTHEST = 20
"""Degrees of latitude from the middle grid. A lost minus sign goes further."""


def landings_by_grid(landed: pd.DataFrame, regions: pd.DataFrame | None) -> pd.DataFrame:
    """Each boat's, by year, fleet and sector. Grids that share their coordinates are one, and so
    are all that have none."""
    places, labels = list(DEGREES), ["fleet", "sector", "grid", "boat"]
    lookup = _placed(pd.DataFrame() if regions is None else regions)
    lookup["region"] = lookup.groupby(places)["grid"].transform(", ".join)
    landed = landed.assign(grid=regions_of(landed["grid"], lookup))
    sums = landed.groupby(["fishing_year", *labels], as_index=False, dropna=False)["kg"].sum()
    sums = sums.astype(dict.fromkeys(labels, "str"))
    return sums.join(lookup.groupby("region")[places].first(), on="grid")


def _placed(regions: pd.DataFrame) -> pd.DataFrame:
    """Only the map needs coordinates, so those that cannot be read do not stop a run."""
    given = regions.reindex(columns=["grid", *DEGREES]).astype("str")
    placed = given.copy()
    for column, limits in DEGREES.items():
        digits = given[column].str.replace(",", ".").str.replace("−", "-")
        degrees = pd.to_numeric(digits, errors="coerce").astype(float)
        is_near = (degrees - degrees.median()).abs() < FARTHEST if column == "latitude" else True
        placed[column] = degrees.where(degrees.between(*limits) & is_near)
        if (is_odd := given[column].notna() & placed[column].isna()).any():
            rows_doubt(
                Kind.LEFT_OUT,
                column,
                regions.assign(typed=given[column])[is_odd],
                column,
                lambda row: f"{row['typed']!r} cannot place its grid among the others",
                "The map leaves it out. Write decimal degrees, with a minus for south and west.",
            )
    return placed.dropna()
