"""The table of tags as the kernel's arrays."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from crabstock.config.growth import Tags
from crabstock.estimation.kernel.arrays import Tagged
from crabstock.population.grid import Grid, class_shares, normalised, size_class
from crabstock.population.growth import NEGLIGIBLE_PROBABILITY
from crabstock.population.kernel.arrays import ABSENT
from crabstock.population.kernel.lanes import LANES, pad
from crabstock.population.model import PopulationModel
from crabstock.population.views import View

COLUMNS = ["sex", "year", "month", "fishing_year", "months_at_liberty", "count"]
SIZES = ["release_size_mm", "recapture_size_mm"]
RELEASE = ["sex", "start", "release_class"]


def records_used(table: pd.DataFrame | None, columns: list[str]) -> pd.DataFrame:
    """The rows of tags or moults that have no reason to be left out."""
    if table is None:
        return pd.DataFrame(columns=columns)
    return table[table["left_out"].isna()] if "left_out" in table else table


class TagObservations:
    """The rows of `table` are in the order of the kernel's tags."""

    def __init__(self, model: PopulationModel, table: pd.DataFrame | None) -> None:
        self._model, grid = model, model.grid
        self.settings = model.config.tags or Tags(gear=model.fleets[0])
        rows = records_used(table, [*COLUMNS, *SIZES]).copy()
        rows["start"], self._like, self._is_assessed = _timeline(model, rows)
        rows["end"] = rows["start"] + rows["months_at_liberty"].astype(int)
        classes = grid.given if self.settings.in_classes else grid
        rows["release_class"] = size_class(classes, rows["release_size_mm"])
        self.table = rows.sort_values([*RELEASE, "end"], kind="stable")
        gear, crabs, views = self.settings.gear, self.settings.crabs, model.views
        self._views = [
            views.of_gear(View(gear, crabs, sex=sex, at_start=True), self._like[end], fitted=True)
            for sex, end in zip(self.table["sex"], self.table["end"], strict=True)
        ]
        self._no_deaths = views.of_rows([model.tape.constant(1)] * len(model.groups), fitted=True)

    def arrays(self, term: int) -> Tagged:
        """This fixes the model's arrays, so nothing can be observed after it."""
        model, table = self._model, self.table
        whole, steps = model.arrays.timeline.schedule, self._like + model.first_step
        schedule = whole._replace(
            transition=whole.transition[steps],
            month_views=np.where(
                self._is_assessed[:, None], whole.month_views[steps], self._no_deaths
            ),
            fleet_views=whole.fleet_views[steps],
            groups=np.arange(len(model.groups) // len(model.sexes)),
        )
        is_first = ~table.duplicated(RELEASE).to_numpy()
        releases, area = table[is_first], model.config.gears[self.settings.gear].area
        groups = [
            model.groups.index(model.groups[0]._replace(sex=sex, area=area))
            for sex in releases["sex"]
        ]
        classes = model.grid.given if self.settings.in_classes else model.grid
        midpoints_mm = np.array(classes.midpoints_mm)[releases["release_class"]]
        released = self.measured(midpoints_mm)
        released = normalised(released * (released > NEGLIGIBLE_PROBABILITY))
        return Tagged(
            schedule=schedule,
            population_step=np.where(self._is_assessed, steps, ABSENT),
            first_tag=np.append(np.flatnonzero(is_first), len(table)),
            group=np.array(groups, dtype=np.int64),
            release_step=np.array(releases["start"], dtype=np.int64),
            release_sizes=pad(released),
            first_size=(released > 0).argmax(axis=1) // LANES * LANES,
            recapture_step=np.array(table["end"], dtype=np.int64),
            views=np.array(self._views, dtype=np.int64),
            weight=self.settings.weight * table["count"].to_numpy(float),
            measured=pad(self.measured(table["recapture_size_mm"].to_numpy(float))),
            term=term,
        )

    def measured(self, size_mm: np.ndarray) -> np.ndarray:
        """(sizes, classes): the chance that a crab recorded at a size was in each class."""
        grid: Grid = self._model.grid
        if self.settings.in_classes:
            return (size_class(grid.given, size_mm)[:, None] == grid.given_class) * 1.0
        if sd_mm := self.settings.measurement_sd_mm:
            return class_shares(ndtr((grid.edges_mm[1:-1] - size_mm[:, None]) / sd_mm))
        return np.eye(grid.classes)[size_class(grid, size_mm)]


def _timeline(
    model: PopulationModel, tags: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each tag's first step along a run of months. Then, for each month, the assessed month whose
    growth and gear it has, and whether it is that month, with its deaths.

    Dated tags share one stretch, whose months before the first year are like that year's. Undated
    ones have a stretch for each fishing year, and leave at its start.
    """
    years, months = model.years, tags["months_at_liberty"].to_numpy(int)
    is_dated, start = tags["year"].notna().to_numpy(), np.zeros(len(tags), dtype=int)
    left = years.step(*(tags.loc[is_dated, name].to_numpy(int) for name in ("year", "month")))
    steps = np.arange(left.min(), (left + months[is_dated]).max() + 1) if len(left) else left
    start[is_dated] = left - steps[:1]
    like, is_assessed = np.where(steps < 0, steps % 12, steps), steps >= 0
    year = np.clip(
        np.nan_to_num(tags["fishing_year"].to_numpy(float), nan=np.inf), years.first, years.last
    )
    for own_year in np.unique(year[~is_dated]).astype(int):
        own = ~is_dated & (year == own_year)
        start[own] = len(like)
        like = np.append(
            like, 12 * (own_year - years.first) + np.arange(months[own].max() + 1) % 12
        )
    return start, like, np.append(is_assessed, np.zeros(len(like) - len(steps), dtype=bool))
