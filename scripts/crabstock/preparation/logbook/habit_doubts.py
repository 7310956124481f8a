"""Warnings that the way a logbook was kept may have changed, which would look like the stock."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Finding, Kind
from crabstock.preparation.logbook.rows import EFFORT
from crabstock.tables.names import fold
from crabstock.tables.problems import file_name, quoted

LEAST_STEP = 1.8
"""Pounds for kilograms make 2.2."""
LEAST_SCORE = 5.0
"""In robust standard deviations of the same step at other months."""
SIDE_MONTHS = 3
FEWEST_ROWS = 5
NOTABLE_SHARE = 0.03
MOSTLY = 0.9


def sudden_steps(days: pd.DataFrame) -> Iterator[Finding]:
    """A lasting jump, from one month to the next, in what the same boats write down."""
    for column, what in (("target_kg", "catch"), (EFFORT, "effort")):
        if column in days and (step := _step(days[days[column] > 0], column)):
            yield Finding(
                Kind.UNIT,
                f"From about {step[0]} on, the same boats log {step[1]:.3g} times the {what} that "
                "they did before. Catch rates show that as a change in the stock. Check that the "
                f"{what} has one unit and meaning throughout.",
                what,
            )


def _step(days: pd.DataFrame, column: str) -> tuple[str, float] | None:
    logs = np.log(days[column])
    logs -= logs.groupby(days["boat"], observed=True).transform("median")
    by_month = logs.groupby(12 * days["date"].dt.year + days["date"].dt.month - 1)
    level = by_month.median()[by_month.size() >= FEWEST_ROWS]
    if len(level) < 48:
        return None
    level -= level.groupby(level.index % 12).transform("mean")
    near, far = (
        level.rolling(n).median().shift(1 - n) - level.rolling(n).median().shift(1)
        for n in (SIDE_MONTHS, 12)
    )
    limit = max(np.log(LEAST_STEP), LEAST_SCORE * 1.4826 * near.abs().median())
    is_step = (near.abs() > limit) & (far * np.sign(near) > 0.75 * near.abs())
    if not is_step.any():
        return None
    at = level.diff().abs()[is_step].idxmax()
    return f"{int(at) // 12}-{int(at) % 12 + 1:02d}", float(np.exp(near[at]))


def late_zeros(days: pd.DataFrame, years: Years) -> Iterator[Finding]:
    """Years with no empty day at all, beside years with many."""
    empty = (days["kg"] <= 0).groupby(days["fishing_year"]).agg(["mean", "size"])
    beside = pd.concat([empty["mean"].shift(1), empty["mean"].shift(-1)], axis=1).max(axis=1)
    # By chance, a year that should have 15 has none less than once in a million.
    if ((empty["mean"] == 0) & (beside > NOTABLE_SHARE) & (beside * empty["size"] > 15)).any():
        without = [years.label(year) for year in empty.index[empty["mean"] == 0]]
        yield Finding(
            Kind.ZERO_CATCHES,
            f"No day is empty in {listed(without)}, though up to {empty['mean'].max():.0%} are in "
            "other years. If empty days went unrecorded then, those years' rates are too high. "
            "Add the days, or set catch_rates.zero_catches to drop.",
            "unrecorded",
        )


def other_names(rows: pd.DataFrame, species: list[str]) -> Iterator[Finding]:
    """Unlisted species that may be the assessed one, or its empty days. `rows` are classified."""
    own = rows[rows["role"] == "target"]
    own_rows = own["fishing_year"].value_counts()
    boat_years = pd.MultiIndex.from_frame(own[["boat", "fishing_year"]].drop_duplicates())
    for name, its in rows[rows["role"] == "unrelated"].groupby("species", observed=True):
        share = its["fishing_year"].value_counts().div(own_rows.clip(lower=1), fill_value=1e-9)
        if len(its) < FEWEST_ROWS or not share.max() > NOTABLE_SHARE:
            continue
        is_instead = ~pd.MultiIndex.from_frame(its[["boat", "fishing_year"]]).isin(boat_years)
        takes_over = is_instead.mean() > MOSTLY and its["boat"].isin(own["boat"]).mean() > 0.5
        if (its[["weight_kg", "number"]].max(axis=1) == 0).mean() > MOSTLY:
            sign = "They have no catch. If they are empty days, catch rates are too high"
        elif takes_over or _words(str(name)) in map(_words, species):
            sign = "It may be the assessed species renamed, and the harvest is then too low"
        else:
            continue
        first = its.iloc[0]
        yield Finding(
            Kind.LEFT_OUT,
            f"{file_name(first['file'])}, line {first['line']}: the {len(its):,} rows of "
            f"{quoted(str(name))} are left out as another species. {sign}. If so, add the name to "
            "logbook.species.",
            str(name),
        )


def _words(name: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"\w+", fold(name))}
