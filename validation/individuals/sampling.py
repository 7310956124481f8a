"""The tables that would be collected from a simulated history."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from individuals.life import Life
from individuals.stock import Month

REPORTED = 0.3
"""The share of recaptures."""


@dataclass(frozen=True)
class Sampler:
    life: Life
    months: list[Month]
    rng: np.random.Generator

    def _steps(self, table: pd.DataFrame) -> np.ndarray:
        year, month = self.life.date(0)
        return (12 * (table["year"] - year) + table["month"] - month).to_numpy(int)

    def _seen(self, series: Any, step: int, sex: str) -> np.ndarray:
        """How many crabs each simulated one puts into an index, a sample or a release of tags."""
        life, crabs = self.life, self.months[step].crabs[sex]
        seen = crabs.number * life.selected(series.gear, sex, crabs.size_mm)
        if series.gear in life.fleets:
            seen = seen * self.months[step].met[sex]
        return seen * life.kept(sex, crabs.size_mm, step) if series.crabs == "kept" else seen

    def harvest(self) -> pd.DataFrame:
        year, month = self.life.date(np.arange(len(self.months)))
        rows = pd.DataFrame({"year": year, "month": month}).merge(
            pd.DataFrame({"fleet": self.life.fleets}), how="cross"
        )
        return rows.assign(harvest_kg=np.ravel([month.harvest_kg for month in self.months]))

    def indices(self, rows: pd.DataFrame, log_sd: Any) -> pd.DataFrame:
        """For rows of `index`, `year` and `month`. Catchability averages one."""
        values = [
            self._index(self.life.config.indices[name], step)
            for name, step in zip(rows["index"], self._steps(rows), strict=True)
        ]
        return rows.assign(value=values * self.rng.lognormal(0, log_sd, len(rows)))

    def _index(self, index: Any, step: int) -> float:
        life, month, total = self.life, self.life.date(step)[1], 0.0
        for sex in [index.sex] if index.sex else life.sexes:
            size_mm = self.months[step].crabs[sex].size_mm
            seen = self._seen(index, step, sex) * (size_mm < index.below_size_mm.get(month, np.inf))
            total += (
                seen @ life.weight_kg(sex, size_mm) if index.measure == "weight" else seen.sum()
            )
        if prefix := index.seasonal_catchability:
            angle = np.pi / 6 * (month - index.season_start_month + 1)
            for n in (1, 2):
                cos, sin = (life.values[f"{prefix}_{wave}{n}"] for wave in ("cos", "sin"))
                total *= np.exp(cos * np.cos(n * angle) + sin * np.sin(n * angle))
        return total

    def measured_crabs(self, rows: pd.DataFrame, tilt: float = 0.0) -> pd.DataFrame:
        """For rows of `sample`, `year`, `month`, `sex`, `crabs` and `concentration`, a row for each
        crab. Crabs come in clusters, so that a sample's shares of any sizes are Dirichlet with that
        concentration. `tilt` is the SD of the log of its excess of crabs one SD over the mean."""
        parts = []
        for row, step in zip(rows.itertuples(), self._steps(rows), strict=True):
            sample = self.life.config.samples[row.sample]
            sexes = self.life.sexes if row.sex == "unknown" else [row.sex]
            size_mm = np.concatenate([self.months[step].crabs[sex].size_mm for sex in sexes])
            seen = np.concatenate([self._seen(sample, step, sex) for sex in sexes])
            gaps = size_mm - np.average(size_mm, weights=seen)
            seen = seen * np.exp(
                self.rng.normal(0, tilt) * gaps / np.sqrt(np.average(gaps**2, weights=seen))
            )
            shares = self.rng.gamma(row.concentration * seen / seen.sum())
            parts.append(
                self.rng.choice(size_mm, max(round(row.crabs), 1), p=shares / shares.sum())
            )
        each = rows.iloc[np.repeat(np.arange(len(rows)), list(map(len, parts)))]
        return (
            each[["sample", "year", "month", "sex"]]
            .assign(size_mm=np.concatenate(parts))
            .reset_index(drop=True)
        )

    def tallied(self, crabs: pd.DataFrame) -> pd.DataFrame:
        midpoints = self.life.midpoints_mm[self.life.size_class(crabs["size_mm"].to_numpy())]
        counts = crabs.assign(size_mm=midpoints).groupby(list(crabs.columns)).size()
        return counts.rename("count").reset_index()

    def tags(self, sex: str, releases: Sequence[int], each: int, months: int) -> pd.DataFrame:
        """At some steps, so many of the crabs that the gear catches are tagged. They are followed
        for some months, and every recapture that is reported is a row."""
        life, rng, settings, rows = self.life, self.rng, self.life.config.tags, []
        for start in releases:
            crabs = self.months[start].crabs[sex]
            caught = crabs.number * life.selected(settings.gear, sex, crabs.size_mm)
            first_mm = size_mm = rng.choice(crabs.size_mm, each, p=caught / caught.sum())
            is_out = np.ones(each, dtype=bool)
            for step in range(start, min(start + months, len(self.months))):
                is_caught, dies = self._fished(sex, size_mm, step)
                is_back = is_out & is_caught & (rng.random(each) < REPORTED)
                if settings.crabs == "kept":
                    is_back &= rng.random(each) < life.kept(sex, size_mm, step)
                dates = [pd.Timestamp(*life.date(t), 15) for t in (start, step)]
                rows += [
                    (sex, dates[0], a, dates[1], b)
                    for a, b in zip(first_mm[is_back], size_mm[is_back], strict=True)
                    if step > start
                ]
                is_out &= ~is_back & ~dies & (rng.random(each) < np.exp(-life.mortality))
                size_mm = life.grown(sex, size_mm, step, rng)
        table = pd.DataFrame(
            rows,
            columns=[
                "sex",
                "release_date",
                "release_size_mm",
                "recapture_date",
                "recapture_size_mm",
            ],
        )
        for column in ("release_size_mm", "recapture_size_mm"):
            table[column] = (
                table[column] + rng.normal(0, settings.measurement_sd_mm, len(table))
            ).round(1)
        return table

    def _fished(self, sex: str, size_mm: np.ndarray, step: int) -> tuple[np.ndarray, np.ndarray]:
        """Whether each crab is caught by the gear that returns tags, and whether any fleet kills
        it."""
        life, is_caught, dies = self.life, {}, np.zeros(len(size_mm), dtype=bool)
        for fleet, f in zip(life.fleets, self.months[step].mortality, strict=True):
            selected = life.selected(fleet, sex, size_mm)
            chance = -np.expm1(-f * selected) if life.is_instantaneous else -np.expm1(-f) * selected
            is_caught[fleet] = self.rng.random(len(size_mm)) < chance
            dies |= is_caught[fleet] & (
                self.rng.random(len(size_mm)) < life.killed(fleet, sex, size_mm, step)
            )
        return is_caught[life.config.tags.gear], dies
