"""Merging pot rows into one record for each fisher and day, and the faults that spoil a day."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.logbook import Logbook, term_variables
from crabstock.preparation.logbook.audit import EMPTY_OR_NOT, NO_CATCH
from crabstock.preparation.logbook.rows import EFFORT, has_days

SIGNS = [
    *("crabs", "unrecorded", "days", "repeated_kg", "is_from_number", "is_summed", "lacks_effort"),
    *("has_strings", "repeats_effort", "strings_ratio", "file", "line"),
]
"""The columns of a day that serve only to clean and check it."""


def with_fishers_from_boats(rows: pd.DataFrame) -> pd.DataFrame:
    """Give a row with no fisher to the only fisher who used its boat that day.

    Dropping it would leave that fisher's day with part of its catch.
    """
    orphan = rows["fisher"].isna() & rows["boat"].notna()
    if not orphan.any():
        return rows
    fishers = rows["fisher"].cat.codes.where(rows["fisher"].notna())
    on_board = fishers.groupby([rows["date"], rows["boat"]])
    lowest, highest = on_board.transform("min"), on_board.transform("max")
    codes = fishers.fillna(lowest.where(lowest == highest)).fillna(-1).astype(int)
    return rows.assign(fisher=pd.Categorical.from_codes(codes, dtype=rows["fisher"].dtype))


def merge_days(
    rows: pd.DataFrame, extra_columns: list[str], are_separate: bool = False
) -> tuple[pd.DataFrame, pd.Series]:
    """One record for each fisher and day, and the record to which each row went.

    A day takes the grid of its largest catch, and its boat and extra columns from the first row
    that has them, largest catch first. Ties go to the grid that sorts first. Each species' rows
    repeat a grid's effort, so a day's effort is the sum over grids of the most for one species.
    That is its rows' sum if they `are_separate` strings. A row with no day is a record by itself.
    """
    day = rows.groupby(["date", "fisher"]).ngroup().to_numpy()
    if not has_days(rows):
        own = day.max(initial=0) + 1 + np.arange(len(rows))
        day = np.unique(np.where(rows["has_day"], day, own), return_inverse=True)[1]
    grids = len(rows["grid"].cat.categories) + 1
    grid = rows["grid"].cat.codes.to_numpy(np.int64) % grids  # A missing grid goes last.
    visit, visits = pd.factorize(day * grids + grid)
    kg = rows["kg"].to_numpy()
    order = np.lexsort((-kg, grid, -np.bincount(visit, kg).round(6)[visit], day))
    first_rows = order[np.flatnonzero(np.diff(day[order], prepend=-1))]

    days = rows[["date", "fishing_year", "fisher", "grid", "file", "line"]].iloc[first_rows]
    days = days.reset_index(drop=True)
    for name in [
        "boat",
        "method",
        *extra_columns,
        *rows.columns.intersection(["region", "has_day"]),
    ]:
        known = order[rows[name].notna().to_numpy()[order]]
        known = known[np.flatnonzero(np.diff(day[known], prepend=-1))]
        days[name] = rows[name].iloc[known].set_axis(day[known])
    is_target = (rows["role"] == "target").to_numpy()
    days = days.assign(
        kg=np.bincount(day, kg),
        target_kg=np.bincount(day, kg * is_target),
        other_kg=np.bincount(day, kg * ~is_target),
        repeated_kg=np.bincount(day, kg * is_target * rows["duplicate"]),
        crabs=np.bincount(day, rows["crabs"]),
        unrecorded=np.bincount(day, rows["unrecorded"]) > 0,
        is_from_number=np.bincount(day, rows["is_from_number"] & is_target) > 0,
        lacks_effort=np.bincount(day, rows["lacks_effort"]) > 0,
        days=_group_maximum(day, rows["days"]),
    )
    species = len(rows["species"].cat.categories) + 1
    haul, hauls = pd.factorize(visit * species + rows["species"].cat.codes.to_numpy(np.int64) + 1)
    nests = haul, hauls // species, visits // grids
    # The last of these is the effort that a model would use, and its signs are kept.
    for name in (name for name in ("pots", EFFORT) if name in rows):
        days[name], signs = _day_effort(rows[name], nests, are_separate)
    days = days.assign(**signs, is_summed=are_separate)
    if EFFORT in rows and rows[EFFORT].equals(rows["days"]):
        days[EFFORT], days["days"] = days["days"], 1.0  # A trip of any length is then sound.
        days["has_strings"] = False
    return days, pd.Series(day, index=rows.index)


def _day_effort(
    given: pd.Series, nests: tuple[np.ndarray, ...], are_separate: bool
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Each day's effort, and the signs by which to doubt it. A haul is a species in a visit to a
    grid. `nests` give each row's haul, each haul's visit, and each visit's day."""
    haul, visit, day = nests
    counts = np.bincount(haul)
    summed, largest = np.bincount(haul, given.fillna(0)), _group_maximum(haul, given)
    total, most = (np.bincount(day, _group_maximum(visit, pd.Series(x))) for x in (summed, largest))
    return total if are_separate else most, {
        "has_strings": np.bincount(day[visit], (counts > 1) & (largest > 0)) > 0,
        "repeats_effort": np.bincount(day[visit], ~np.isclose(summed, counts * largest)) == 0,
        "strings_ratio": total / np.where(most > 0, most, np.nan),
    }


def without_own_effort(
    rows: pd.DataFrame, column: str, are_separate: bool
) -> tuple[pd.Series, bool]:
    """The strings or grids with no effort on a day that has some, whose catch would be credited to
    the others' effort. Also whether the logbook does give effort row by row: one that hardly ever
    gives a day two efforts may give the whole day's on one row."""
    has_effort = rows[column] > 0
    is_blank = (rows[column].isna() | (~has_effort & (rows["kg"] > 0))) & rows.get("has_day", True)
    if not is_blank.any():
        return is_blank, False
    keys = [rows[name] for name in ("date", "fisher", "grid", "species")]
    of_day, of_visit, of_haul = (
        has_effort.groupby(keys[:depth], dropna=False).transform("sum") for depth in (2, 3, 4)
    )
    lacks = is_blank & (of_day > 0) & ((of_visit == 0) | ((of_haul > 0) & are_separate))
    return lacks, bool((of_day > 1).sum() > 0.05 * lacks.sum())


def _group_maximum(groups: np.ndarray, values: pd.Series) -> np.ndarray:
    """Each group's largest value, or zero if it has none."""
    maximum = np.zeros(groups.max(initial=-1) + 1)
    np.maximum.at(maximum, groups, values.to_numpy(float, na_value=0.0))
    return maximum


def day_faults(
    days: pd.DataFrame, settings: Logbook, terms: list[str], keeps_zeros: bool, has_lookup: bool
) -> Iterator[tuple[str, pd.Series]]:
    """Each rule that spoils a day, and the days that break it. `terms` are the model's extras."""
    yield "multi-day record", days["days"] > 1
    yield EMPTY_OR_NOT, days["unrecorded"]
    if not keeps_zeros:
        yield NO_CATCH, days["kg"] <= 0
    if EFFORT in days:
        yield "no effort", days[EFFORT] <= 0
    elif settings.require_pots and (days["pots"] > 0).any():
        yield "no pot count", days["pots"] <= 0
    if has_lookup or "grid" in terms:
        yield "no grid", days["grid"].isna()
    yield "grid outside the regions" if has_lookup else "no region", days["region"].isna()
    if (most := settings.max_crabs_per_day) is not None:
        yield f"more than {most:,.0f} crabs", days["crabs"].round(6) > most
    yield "no boat", days["boat"].isna()
    for variable, column in term_variables(terms).items():
        if column == "pots" or (column in settings.extra_columns and variable != column):
            yield f"no positive value for {variable}", ~(days[column] > 0)
        elif column in (*settings.extra_columns, "method"):
            yield f"no value for {variable}", days[column].isna()
