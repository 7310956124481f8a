"""Warnings about effort and empty days that the catch-rate model would not allow for."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.logbook import term_variables
from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Finding, Kind
from crabstock.preparation.logbook.rows import EFFORT

NOTABLE_ZEROS = 0.03
"""The share of a year's days."""
FEWEST_ZEROS = 3
NOTABLE_TREND = 1.12
NOTABLE_RANGE = 1.3
NOTABLE_STRINGS = 0.05
EFFORT_NAME = re.compile("pots|traps|lifts|hauls|shots|effort|hours", re.I)


def dropped_zeros(zeros: pd.DataFrame, records: pd.DataFrame, years: Years) -> Iterator[Finding]:
    empty = zeros["fishing_year"].value_counts().reindex(years.all, fill_value=0)
    days = empty + records["fishing_year"].value_counts().reindex(years.all, fill_value=0)
    share = (empty / days)[days > 0]
    if (share[empty >= FEWEST_ZEROS] > NOTABLE_ZEROS).any():
        by_year = [f"{years.label(year)} {value:.0%}" for year, value in share.items()]
        yield Finding(
            Kind.ZERO_CATCHES,
            "Days with no catch are dropped from catch rates. Their share is: "
            f"{listed(by_year, 60)}. A rate is too high by about that share, so a fall is "
            "understated if it grew. Set catch_rates.zero_catches to model.",
        )


def ignored_effort(records: pd.DataFrame, terms: list[str], years: Years) -> Iterator[Finding]:
    numbers = records.select_dtypes("number").columns
    columns = [name for name in numbers if EFFORT_NAME.search(name)]
    if EFFORT in records or set(columns) & set(term_variables(terms).values()):
        return
    for column in columns:
        means = records[records[column] > 0].groupby("fishing_year")[column].mean()
        if len(means) < 2:
            continue
        slope = np.polyfit(means.index - means.index[0], np.log(means), 1)[0]
        trend = np.exp(abs(slope) * (means.index[-1] - means.index[0]))
        if trend > NOTABLE_TREND or means.max() > NOTABLE_RANGE * means.min():
            early, late = sorted([means.idxmin(), means.idxmax()])
            yield Finding(
                Kind.IGNORED_EFFORT,
                f"A record's mean {column} went from {means[early]:.3g} in {years.label(early)} to "
                f"{means[late]:.3g} in {years.label(late)}, and the catch-rate model ignores it. "
                f"So the index shows that change of {means[late] / means[early]:.2f} times as one "
                f"in the stock. Set catch_rates.effort to {column}, or add log({column}) to "
                "catch_rates.extra_fixed_terms.",
                column,
            )


def repeated_effort(records: pd.DataFrame, terms: list[str], years: Years) -> Iterator[Finding]:
    if EFFORT in records or not (records["pots"] > 0).any():
        return
    share = records.groupby("fishing_year")["has_strings"].mean()
    is_used = "pots" in term_variables(terms).values()
    if share.max() > NOTABLE_STRINGS and (
        is_used or share.max() - share.min() > 4 * NOTABLE_STRINGS
    ):
        yield Finding(
            Kind.REPEATED_EFFORT,
            f"In {years.label(share.idxmax())}, {share.max():.0%} of days have several rows of one "
            "species and grid. Their catch is summed, but their pots are the largest row's. If the "
            "rows are separate strings, more strings then look like more crabs. Set "
            "catch_rates.effort to pots, or logbook.rows_of_a_day to separate or repeat_effort.",
        )
