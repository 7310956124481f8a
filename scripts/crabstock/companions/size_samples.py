"""Size frequencies, gathered into one sample for each month."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from crabstock.config.companions import SeasonalGrowth
from crabstock.errors import InputError

ALL = "all"
FEWEST_ANIMALS = 10
"""In a month's sample. Smaller ones are counted and left out."""
FEWEST_SIZES = 5
MOST_SIZES = 300
"""Finer measurements are rounded to this many classes, which bounds the work."""


@dataclass(frozen=True)
class SizeSamples:
    months: pd.DataFrame
    """Each sample's year and month, the year in which its season starts, and its `time`: the
    middle of the month, in years from that year's 1 January."""
    sample: np.ndarray
    """For each occupied size class of each sample, its row of `months`. Sorted."""
    size_mm: np.ndarray
    count: np.ndarray
    class_width_mm: float

    def resampled(self, rng: np.random.Generator) -> Self:
        """Animals drawn with replacement within each month."""
        parts = np.split(self.count, np.flatnonzero(np.diff(self.sample)) + 1)
        counts = [rng.multinomial(round(part.sum()), part / part.sum()) for part in parts]
        return replace(self, count=np.concatenate(counts).astype(float))


def size_samples(rows: pd.DataFrame, settings: SeasonalGrowth) -> dict[str, SizeSamples]:
    """The samples of all animals together and, if asked for, of each sex."""
    where = ", ".join(rows["file"].cat.categories)
    groups = {ALL: rows}
    if settings.by_sex:
        groups |= {s: part for s in ("female", "male") if len(part := rows[rows["sex"] == s])}
        if len(groups) == 1:
            raise InputError(
                f"{where}: no animal has a sex. Add the column, or remove seasonal_growth.by_sex."
            )
    return {
        group: _samples(part, settings, where if group == ALL else f"{where}, {group}s")
        for group, part in groups.items()
    }


def animals(rows: pd.DataFrame) -> pd.Series:
    """The animals that each row stands for."""
    return rows["count"].astype(float).fillna(1.0)


def _samples(rows: pd.DataFrame, settings: SeasonalGrowth, where: str) -> SizeSamples:
    dates = rows["date"].dt
    cells = rows.assign(year=dates.year, month=dates.month, count=animals(rows))
    cells = cells[cells["month"].isin(settings.months) & (cells["count"] > 0)]
    cells = cells[cells.groupby(["year", "month"])["count"].transform("sum") >= FEWEST_ANIMALS]
    if cells["size_mm"].nunique() > MOST_SIZES:
        step = (cells["size_mm"].max() - cells["size_mm"].min()) / MOST_SIZES
        cells["size_mm"] = (cells["size_mm"] // step + 0.5) * step
    cells = cells.groupby(["year", "month", "size_mm"], as_index=False)["count"].sum()
    months = cells[["year", "month"]].drop_duplicates().reset_index(drop=True)
    past_december = months["month"] < settings.months[0]
    months["season"] = months["year"] - past_december
    months["time"] = (months["month"] - 0.5) / 12 + past_december
    _refuse_too_few(months, cells["size_mm"].nunique(), settings, where)
    size_mm = cells["size_mm"].to_numpy(float)
    return SizeSamples(
        months,
        cells.groupby(["year", "month"]).ngroup().to_numpy(),
        size_mm,
        cells["count"].to_numpy(float),
        float(np.median(np.diff(np.unique(size_mm)))),
    )


def _refuse_too_few(months: pd.DataFrame, sizes: int, settings: SeasonalGrowth, where: str) -> None:
    # Each year's first sample fixes its starting size. Only later ones show growth.
    needed = 4 if settings.seasonal else 2
    later = len(months) - months["season"].nunique()
    if later < needed or months["month"].nunique() <= needed:
        simpler = ", or set seasonal_growth.seasonal to false" if settings.seasonal else ""
        raise InputError(
            f"{where}: there are too few samples. Months under seasonal_growth.months with at "
            f"least {FEWEST_ANIMALS} animals: {len(months)}. Growth needs {needed + 1} different "
            f"calendar months, and {needed} samples that follow another in the same year. Add "
            f"samples or months{simpler}."
        )
    if sizes < FEWEST_SIZES:
        raise InputError(
            f"{where}: there are too few different sizes ({sizes}) to tell cohorts apart. Give "
            f"at least {FEWEST_SIZES} size classes."
        )
