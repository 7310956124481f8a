"""Warnings about landings that would make the harvest wrong."""

import numpy as np
import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Kind, warn
from crabstock.tables.gaps import warn_of_gaps
from crabstock.tables.names import fold
from crabstock.tables.outliers import outliers
from crabstock.tables.problems import file_name, rows_doubt
from crabstock.tables.totals import TOTAL_NAME

NOTABLE_SHARE = 0.01
"""Of a year's harvest. Less than this cannot matter, and is only counted."""
NOTABLE_TOGETHER = 0.03
"""A large logbook always has a few odd landings."""
LEAST_RATIO = 7.0
LEAST_SCORE = 4.0
FEWEST_ROWS = 20
WEIGHT_RATIO = 1.8
"""Pounds for kilograms make 2.2."""


def warn_of_landings(
    rows: pd.DataFrame, harvest: pd.DataFrame, years: Years, settings: Logbook
) -> None:
    """For the rows that are summed as harvest, and the harvest by month."""
    if rows.empty:
        return
    year_kg = rows.groupby("fishing_year")["kg"].transform("sum")
    rows = rows.assign(share=(rows["kg"] / year_kg).fillna(0))
    file = ", ".join(map(file_name, rows["file"].unique()))
    _huge_rows(rows[rows["kg"] > 0], years, settings)
    _odd_years(rows, years, file)
    _totals(rows)
    _mean_weight(rows, settings)
    kg, year = harvest["harvest_kg"], years.fishing_year(harvest["year"], harvest["month"])
    is_closed = kg.groupby(year).transform("sum") == 0  # A closed year is closed to all.
    for fleet in rows["fleet"].unique():
        own = (harvest["fleet"] == fleet) | is_closed
        whose, share = (file, f" of the fleet {fleet}", str(fleet)), kg[own].sum() / (kg.sum() or 1)
        warn_of_gaps(harvest[own], kg[own], years, whose, share)
    if ends := [years.label(y) for y in years.all if not year.min() <= y <= year.max()]:
        first, last = (years.label(y) for y in rows["fishing_year"].agg(["min", "max"]))
        warn(
            Kind.GAP,
            f"{file}: the logbook starts in {first} and ends in {last}, so the harvest of "
            f"{listed(ends, 3)} is unknown. Change `years`, or give data.other_harvest.",
            "logbook_years",
        )


def _huge_rows(rows: pd.DataFrame, years: Years, settings: Logbook) -> None:
    """Far above both what its boat usually lands and what its month usually gives."""
    days = rows["days"].clip(lower=1).fillna(1)
    logs = np.log(rows["kg"] / days)
    by_boat, by_month = (
        logs.groupby(keys, observed=True) for keys in (rows["boat"], [rows["year"], rows["month"]])
    )
    levels = [
        g.transform("median").where(g.transform("size") >= FEWEST_ROWS) for g in (by_boat, by_month)
    ]
    gaps = logs - pd.concat(levels, axis=1).max(axis=1).fillna(logs.median())
    spread = (gaps.quantile(0.9) - gaps.median()) / 1.28
    is_over = rows["crabs"] > (settings.max_crabs_per_day or np.inf) * days
    is_huge = (gaps > max(np.log(LEAST_RATIO), LEAST_SCORE * spread)) | is_over
    huge = rows.assign(times=np.exp(gaps), is_over=is_over)[is_huge]
    together = huge.groupby("fishing_year")["share"].transform("sum")
    huge = huge[(huge["share"] > NOTABLE_SHARE) | (together > NOTABLE_TOGETHER)]

    def describe(row: pd.Series, amounts: str = "") -> str:
        limit = " and over logbook.max_crabs_per_day" if row["is_over"] else ""
        return f"the landing{amounts} is far above its boat's others{limit}"

    def in_full(row: pd.Series) -> str:
        return describe(
            row,
            f" ({row['kg']:,.0f} kg, {row['times']:,.0f} times the usual, and {row['share']:.0%} "
            f"of the harvest in {years.label(row['fishing_year'])})",
        )

    rows_doubt(
        Kind.OUTLIER,
        "logbook",
        huge.sort_values("share", ascending=False),
        "weight_kg",
        describe,
        "It is still counted as harvest, even if catch rates drop it, and the stock's estimated "
        "size rises with it. Check the digits and the unit.",
        private=in_full,
    )


def _odd_years(rows: pd.DataFrame, years: Years, file: str) -> None:
    typical = (
        rows[rows["kg"] > 0]
        .groupby("fishing_year", as_index=False)
        .agg(kg=("kg", "median"), line=("line", "min"))
    )
    for row in outliers(typical, "kg", [], 12 * typical["fishing_year"]).itertuples():
        text, in_full = (
            f"{file}, line {row.line}: in {years.label(row.fishing_year)} a typical landing is "
            f"far from that of the years before or around it{times}. The harvest and catch "
            "rates follow it. Check that all weights are in one unit."
            for times in ("", f", by {row.times:.3g} times")
        )
        warn(Kind.UNIT, text, "logbook", in_full)


def _totals(rows: pd.DataFrame) -> None:
    for column in rows.columns.intersection(["boat", "fisher", "grid", "region", "method"]):
        names = pd.Series(rows[column].dropna().unique(), dtype="str")
        totals = names[names.map(fold).astype("str").str.fullmatch(TOTAL_NAME)]
        rows_doubt(
            Kind.TOTAL,
            "logbook",
            rows[rows[column].isin(totals) & (len(names) > len(totals))],
            column,
            lambda _: "the row looks like a total of others",
            "It is added to them, so the harvest counts them twice. Remove it.",
        )


def _mean_weight(rows: pd.DataFrame, settings: Logbook) -> None:
    both = rows[(rows["weight_kg"] > 0) & (rows["number"] > 0)]
    if settings.mean_weight_kg and len(both) >= FEWEST_ROWS:
        logged = (both["weight_kg"] / both["number"]).median()
        if not 1 / WEIGHT_RATIO < logged / settings.mean_weight_kg < WEIGHT_RATIO:
            warn(
                Kind.UNIT,
                f"Logbook rows with both a weight and a number give {logged:.3g} kg a crab, and "
                f"logbook.mean_weight_kg is {settings.mean_weight_kg:g}. One is wrong, and with it "
                "the harvest. Check that key and data.logbook.weight_unit.",
                "mean_weight",
            )
