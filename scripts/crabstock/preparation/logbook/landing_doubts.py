"""Warnings about landings that would make the harvest wrong."""

import numpy as np
import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.config.stock import Years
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
    rows: pd.DataFrame, unrecorded: pd.DataFrame, years: Years, settings: Logbook
) -> None:
    """For the rows that are summed as harvest, and those that have neither weight nor number."""
    if rows.empty:
        return
    year_kg = rows.groupby("fishing_year")["kg"].transform("sum")
    rows = rows.assign(share=(rows["kg"] / year_kg).fillna(0))
    file = ", ".join(map(file_name, rows["file"].unique()))
    _huge_rows(rows[rows["kg"] > 0], years, settings)
    _odd_years(rows, years, file)
    _totals(rows)
    _mean_weight(rows, settings)
    _duplicates_and_blanks(rows, unrecorded)
    for fleet in rows["fleet"].unique():
        own = rows[(rows["fleet"] == fleet) | (year_kg == 0)]  # A closed year is closed to all.
        share = own["kg"].sum() / max(rows["kg"].sum(), 1e-300)
        warn_of_gaps(own, own["kg"], years, (file, f" of the fleet {fleet}", str(fleet)), share)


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


def _duplicates_and_blanks(rows: pd.DataFrame, unrecorded: pd.DataFrame) -> None:
    repeats = rows[rows["duplicate"]]
    if (repeats.groupby("fishing_year")["share"].sum() > NOTABLE_SHARE).any():
        first = repeats.iloc[0]
        warn(
            Kind.DUPLICATES,
            f"Landings that repeat another row exactly: {len(repeats):,}, as at "
            f"{file_name(first['file'])}, line {first['line']}. They are counted as harvest. If "
            "they were entered twice, set logbook.duplicates to drop.",
        )
    blanks, landed = (part["fishing_year"].value_counts() for part in (unrecorded, rows))
    if (blanks > NOTABLE_SHARE * landed.reindex(blanks.index, fill_value=0)).any():
        first = unrecorded.iloc[0]
        warn(
            Kind.UNRECORDED,
            f"Landings with neither a weight nor a number: {len(unrecorded):,}, as at "
            f"{file_name(first['file'])}, line {first['line']}. They add nothing to the harvest. "
            "Fill them in, with 0 for an empty day, or name the column of numbers under "
            "data.logbook.columns.",
        )
