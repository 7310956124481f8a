"""Values that are far from their neighbours, as a slip of digits or units leaves them."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from crabstock.findings import Kind
from crabstock.tables.problems import rows_doubt

FEWEST_VALUES = 5
REACH = 3
"""The neighbours on each side."""
LEAST_RATIO = 6.0
"""A slipped digit makes ten, and ordinary noise takes some of that away."""
LEAST_SCORE = 5.0
"""In robust standard deviations of the series' own departures from its neighbours."""
BEYOND_ALL = 2.5
NEW_UNIT = 50.0
"""Every value on one side of a change of unit is this many times every value on the other."""


def outliers(table: pd.DataFrame, column: str, by: Sequence[str], step: pd.Series) -> pd.DataFrame:
    """The odd rows of each series, with the `usual` value, how many `times` that each is, and the
    `span` of rows that it stands for. `step` is each row's time in months."""
    rows = table.assign(step=step)[table[column] > 0].sort_values("step", kind="stable")
    found = []
    for _, series in rows.groupby(list(by), dropna=False) if by else [((), rows)]:
        logs, steps = np.log(series[column].to_numpy(float)), series["step"].to_numpy(int)
        gaps, span = _departures(logs, steps), ""
        years, first, year_of = np.unique(steps // 12, return_index=True, return_inverse=True)
        levels = pd.Series(logs).groupby(year_of).median().to_numpy()
        if (jump := _new_unit(levels)).any():
            gaps, span = np.zeros(len(logs)), "from here on"
            gaps[first] = jump
        elif len(years) < len(logs) and (of_year := _departures(levels, 12 * years)).any():
            gaps = np.where(of_year[year_of] != 0, 0, gaps)
            series = series.assign(span=np.where(of_year[year_of] != 0, "all year", ""))
            gaps[first] += of_year
        # A fishery that has closed or collapsed before has truly poor years.
        is_poor_year = (gaps < 0) & ((len(years) == len(logs)) | (series.get("span", "") != ""))
        if not span and (is_poor_year.sum() > 1 or (np.diff(years) > 1).any()):
            gaps[np.asarray(is_poor_year)] = 0
        spans = series.get("span", span)
        odd = series.assign(times=np.exp(gaps), usual=np.exp(logs - gaps), span=spans)
        found.append(odd[gaps != 0])
    return pd.concat(found).sort_index() if found else rows.assign(times=1.0, usual=0.0, span="")


def warn_of_outliers(
    rows: pd.DataFrame, column: str, subject: str, effect: str | Callable[[pd.Series], str]
) -> None:
    """For rows from `outliers`. `effect` says what such a value does to the results."""

    def describe(row: pd.Series) -> str:
        times = (
            f"{row['times']:,.0f} times" if row["times"] > 1 else f"1/{1 / row['times']:,.0f} of"
        )
        values = f"the values {row['span']} are" if row["span"] else f"{row[column]:,.6g} is"
        return f"{values} {times} the usual nearby{effect(row) if callable(effect) else ''}"

    remedy = f"{'' if callable(effect) else effect + ' '}Check the digits and the unit."
    rows_doubt(Kind.OUTLIER, subject, rows, column, describe, remedy)


def giants(values: pd.Series, counts: pd.Series, least_ratio: float) -> pd.Series:
    """Whether each size or age is that many times what 95% of the animals do not exceed."""
    order = np.argsort(values.to_numpy(), kind="stable")
    below = np.cumsum(counts.to_numpy(float)[order])
    usual = values.to_numpy()[order][np.searchsorted(below, 0.95 * below[-1])] if len(below) else 0
    return (values > least_ratio * usual) & (counts > 0)


def _departures(logs: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Each log's distance from its neighbours' where that is too far, and otherwise zero."""
    gaps, margins = np.zeros((2, len(logs)))
    if len(logs) < FEWEST_VALUES:
        return gaps
    for i, log in enumerate(logs):
        near = np.r_[logs[max(i - REACH, 0) : i], logs[i + 1 : i + 1 + REACH]]
        apart = steps - steps[i]
        in_season = logs[(apart % 12 == 0) & (apart != 0) & (np.abs(apart) <= 12 * REACH)]
        is_seasonal = len(in_season) > 1 and np.count_nonzero(np.abs(apart) < 12) > 1
        # A short season's peak is far from the months around it, but not from other years' peaks.
        peers = in_season if is_seasonal else near
        level = np.median(logs[np.abs(apart) < 12]) - np.median(logs[np.abs(apart) <= 12 * REACH])
        gaps[i] = log - np.median(peers) - (level if is_seasonal else 0)
        margins[i] = np.sort(np.sign(gaps[i]) * (log - peers))[int(len(peers) > 4)]
    limit = max(np.log(LEAST_RATIO), LEAST_SCORE * 1.4826 * float(np.median(np.abs(gaps))))
    return np.where((np.abs(gaps) > limit) & (margins > np.log(BEYOND_ALL)), gaps, 0)


def _new_unit(levels: np.ndarray) -> np.ndarray:
    """The jump at the year from which all levels are far above, or far below, all before."""
    jumps = np.zeros(len(levels))
    for year in range(2, len(levels) - 1):
        before, after = levels[:year], levels[year:]
        if max(after.min() - before.max(), before.min() - after.max()) > np.log(NEW_UNIT):
            jumps[year] = np.median(after[:REACH]) - np.median(before[-REACH:])
    return jumps
