"""The catch rates to hide."""

from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.report import Privacy
from crabstock.gate.rule import hidden_cells, is_private
from crabstock.gate.settings import GateSettings
from crabstock.preparation.logbook.boats import boats_behind
from crabstock.preparation.logbook.rows import fleets_of

WHOLE = ""
"""The index of the series for all regions."""
REST = " "
"""That of the fleets with no series of their own, whose rate follows from the others."""


def hidden_rates(records: pd.DataFrame, config: GateSettings) -> dict[str, Any]:
    """The hidden months of each series, years of each region, and years of the whole.

    The published sums are a year's months, a month's fleets, and a year's regions: both those
    behind each fleet's series, and all of them.
    """
    rates, rule = config.catch_rates, config.report
    assert rates
    fleet = fleets_of(records["region"], config.logbook.region_fleets, config.logbook.default_fleet)
    records = records[["fishing_year", "region", "boat"]].assign(
        kg=records["target_kg"],
        year=records["date"].dt.year,
        month=records["date"].dt.month,
        index=fleet.map(lambda name: rates.fleet_indices.get(name, REST)).astype("category"),
    )
    when = ["fishing_year", "year", "month"]
    fleets = [_cells(records, ["index", *when])] if rates.fleet_indices else []
    months = pd.concat([_cells(records, when).assign(index=WHOLE), *fleets], ignore_index=True)
    months["is_shown"] = (months["records"] >= rates.min_boat_days) & (months["index"] != REST)
    months = months.sort_values(["is_shown", "boats", "year", "month"])
    sums = _sums(months[months["is_shown"]], ["index", "fishing_year"])
    sums += _sums(months[months["index"] != WHOLE], when)
    months = months[hidden_cells(months, sums, rule) & (months["index"] != REST)]
    named = months[(months["index"] == WHOLE) & bool(rates.index)].assign(index=rates.index)

    regions = _cells(records, ["index", "region", "fishing_year"])
    # Cover is taken from the least of the regions, which keeps the main series unbroken.
    regions = regions.iloc[
        np.argsort(regions.groupby("region")["kg"].transform("sum"), stable=True)
    ]
    sums = _sums(regions, ["index", "fishing_year"]) + _sums(regions, ["fishing_year"])
    years = _cells(records, ["fishing_year"])
    return {
        "months": pd.concat([months, named])[["index", "year", "month"]],
        "regions": regions.loc[hidden_cells(regions, sums, rule), ["region", "fishing_year"]],
        "rates": years.loc[is_private(years, rule), "fishing_year"].tolist(),
    }


def scaled_from_hidden(annual: pd.DataFrame, rates: pd.DataFrame, rule: Privacy) -> list[int]:
    """The years whose recreational harvest is a multiple of a hidden catch rate, or partly so."""
    rates = rates[rates["value"] > 0]
    # A year with no rate takes its neighbours', and with it their secrecy.
    part = np.interp(annual["fishing_year"], rates["fishing_year"], is_private(rates, rule))
    return annual.loc[(part > 0) & ~annual["surveyed"], "fishing_year"].tolist()


def _cells(records: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    totals = records.groupby(by)["kg"].agg(kg="sum", records="size")
    cells = totals.join(boats_behind(records, by, "kg")).reset_index()
    return cells.astype({name: "str" for name in by if name in ("index", "region")})


def _sums(cells: pd.DataFrame, by: list[str]) -> list[pd.Index]:
    return [cells.index[places] for places in cells.groupby(by).indices.values()]
