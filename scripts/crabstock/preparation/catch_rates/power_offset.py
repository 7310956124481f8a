"""Fishing power that was worked out elsewhere, such as from a survey of some boats' gear."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Kind, warn
from crabstock.tables.names import fold
from crabstock.tables.problems import file_name


def power_problems(table: pd.DataFrame, regions: list[str]) -> Iterator[str]:
    if absent := [region for region in regions if _rows_of(table, region).empty]:
        yield (
            f"{table['file'].iloc[0]}, column 'region': there is no row for {listed(absent)}. Add "
            "rows for every region, or remove the column."
        )


def power_offsets(table: pd.DataFrame, regions: list[str], years: Years) -> pd.DataFrame:
    """log power by region and fishing year. Gaps are interpolated, and the ends held flat."""
    parts, held = [], set()
    for region in regions:
        own = _rows_of(table, region).sort_values("fishing_year")
        known = own["fishing_year"]
        held |= {year for year in years.all if not known.min() <= year <= known.max()}
        offset = np.interp(years.all, known, np.log(own["power"]))
        parts.append(pd.DataFrame({"region": region, "fishing_year": years.all, "offset": offset}))
    if held:
        warn(
            Kind.FILLED,
            f"{file_name(table['file'].iloc[0])} does not reach "
            f"{listed([years.label(year) for year in sorted(held)])}. Fishing power is held level "
            "then, so any change in it shows as one in the stock. Add rows for the first and last "
            "years.",
            "fishing_power",
        )
    return pd.concat(parts, ignore_index=True)


def _rows_of(table: pd.DataFrame, region: str) -> pd.DataFrame:
    return table[table["region"].fillna(region).map(fold) == fold(region)]
