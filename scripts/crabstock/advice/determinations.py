"""Whether the stock is overfished and was fished too hard, and the record of its limits."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from crabstock.config.advice import ReferencePoints

LIMITS = ["overfishing_limit_t", "acceptable_catch_t", "recommended_harvest_t"]
RECORDED = ["threshold_t", *LIMITS]
ESTIMATED = ["spawning_biomass_t", "exploitable_ratio", "harvest_t", "removed_t"]
YEARS_SHOWN = 5


def set_by(medians: Mapping[str, float], last_year: int) -> pd.DataFrame:
    """An assessment gives a threshold for its last year, and limits for the next."""
    rows = {
        last_year: {"threshold_t": medians.get("threshold_t")},
        last_year + 1: {name: medians.get(name) for name in LIMITS},
    }
    return pd.DataFrame.from_dict(rows, orient="index", dtype=float)


def set_in(summary: Mapping[str, Any]) -> pd.DataFrame:
    """From an earlier summary.json, whose advice is its ensemble's if it has one."""
    leading = summary.get("ensemble", summary)
    medians = {name: leading[name]["median"] for name in RECORDED if name in leading}
    return set_by(medians, summary["fishing_year"])


def adopted(table: pd.DataFrame) -> pd.DataFrame:
    """From the user's table."""
    tonnes = table.set_index("fishing_year").astype(float) / 1000
    return tonnes.rename(columns=lambda name: name.removesuffix("kg") + "t")


def past_limits(records: list[pd.DataFrame], bands: pd.DataFrame, last_year: int) -> pd.DataFrame:
    """A row for each recent year, any earlier one with a record, and the next. Of two records of
    a year's limits, the first holds whole. Biomass and catch are today's medians."""
    every = pd.concat(records).reindex(columns=RECORDED)
    limits = every[LIMITS].dropna(how="all")
    recorded = (
        every[["threshold_t"]].groupby(level=0).first().join(limits[~limits.index.duplicated()])
    )
    recent = range(max(last_year + 1 - YEARS_SHOWN, bands["fishing_year"].min()), last_year + 2)
    years = sorted({*recent, *(year for year in recorded.index if year <= last_year)})
    today = bands.pivot(index="fishing_year", columns="quantity", values="median")[ESTIMATED]
    return today.reindex(years).join(recorded).rename_axis(index="fishing_year", columns=None)


def determinations(
    by_draw: pd.DataFrame, points: ReferencePoints, limit_t: float
) -> dict[str, Any]:
    """`limit_t` is the last year's overfishing limit. If that is NaN, its F is judged instead."""
    draws = by_draw.iloc[1:]
    is_over, basis = draws["last_removed_t"] > limit_t, "catch"
    if pd.isna(limit_t):
        is_over, basis = draws["last_directed_f"] > draws["last_allowed_f"], "fishing_mortality"
    is_under = draws[points.status] < points.overfished_below
    return {
        "threshold_ratio": points.overfished_below,
        "overfished": is_under.mean() > 0.5,
        "probability_overfished": is_under.mean(),
        "overfishing": is_over.mean() > 0.5,
        "probability_overfishing": is_over.mean(),
        "overfishing_basis": basis,
    }
