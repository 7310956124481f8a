"""Months with no record that are usually fished. They count as no catch."""

import numpy as np
import pandas as pd

from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Kind, warn

REACH = 3
"""The years on each side that show what is usual."""
NOTABLE_SHARE = 0.05
"""Of a year's catch in the whole fishery."""


def warn_of_gaps(
    rows: pd.DataFrame,
    amount: pd.Series,
    years: Years,
    whose: tuple[str, str, str],
    share: float = 1,
) -> None:
    """For one series. `whose` is its file, its name in words and its name in the warning's. `share`
    is its part in the whole fishery. A row of zero says that a month or a year was not fished."""
    steps = years.step(rows["year"], rows["month"]).to_numpy(int)
    inside = (steps >= 0) & (steps < 12 * years.count)
    catch, records = (
        np.bincount(steps[inside], weights, 12 * years.count).reshape(-1, 12)
        for weights in (amount.to_numpy(float)[inside], None)
    )
    missed = np.array([_missed(catch, records > 0, year) for year in range(years.count)])
    missed[missed.sum(axis=1) * share <= NOTABLE_SHARE] = 0
    if not missed.any():
        return
    (file, words, subject), absent = whose, np.flatnonzero(missed)
    last = steps[inside].max()
    if absent[0] > last:
        fault = f"stops at {_month(years, last)}, and the months after it usually bring"
    else:
        months = listed([_month(years, step) for step in absent.tolist()], 6)
        fault = f"has no record for {months}. Such months usually bring up to"
    warn(
        Kind.GAP,
        f"{file}: the harvest{words} {fault} {min(missed.sum(axis=1).max(), 1):.0%} of its year's "
        "catch. They count as no catch, so if the records are incomplete the harvest is too low. "
        "Add them, or a row of zero for each month that was not fished.",
        subject,
    )


def _missed(catch: np.ndarray, is_recorded: np.ndarray, year: int) -> np.ndarray:
    """The usual share of the year's catch in each month that lacks a record."""
    is_fished, last = catch.sum(axis=1) > 0, len(catch) - 1
    near = [y for y in np.flatnonzero(is_fished) if 0 < abs(y - year) <= REACH]
    if is_recorded[year].any():
        # Annual totals may be placed in a different month each year.
        is_short = is_fished[year] and all(
            is_recorded[year].sum() < is_recorded[y].sum() for y in near[:1] + near[-1:]
        )
    else:
        # A fleet may begin late, or end for good.
        is_short = any(y < year for y in near) and (
            any(y > year for y in near) or (year == last and is_fished[year - 1])
        )
    if not is_short or len(near) < 2:
        return np.zeros(12)
    usual = catch[near] / catch[near].sum(axis=1, keepdims=True)
    is_usual = (usual > 0).mean(axis=0) > (0.65 if is_recorded[year].any() else 0)
    return np.where(is_usual & ~is_recorded[year], usual.mean(axis=0), 0)


def _month(years: Years, step: int) -> str:
    return "{}-{:02d}".format(*years.calendar(int(step)))
