"""A stock under a known history of fishing mortality, and the truth about it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from individuals.life import TODAY, Life
from individuals.stock import Crabs, Month, Stock

LIVES = 10.0
"""A year class is followed until natural mortality has left e^−this of it."""
EQUILIBRIA = 12


@dataclass(frozen=True)
class History:
    months: list[Month]
    truth: dict[str, float]
    """Under the names of crabstock's results."""
    exploitable_ratio: np.ndarray
    """By year."""


@dataclass(frozen=True)
class Fishery:
    """It starts unfished, or at equilibrium under the mean mortality of its opening years."""

    life: Life
    mortality: np.ndarray
    """(years, 12, fleets)"""
    followed: int = 3000

    def history(
        self,
        deviations: np.ndarray,
        rng: np.random.Generator,
        die_off: Mapping[int, float] | None = None,
    ) -> History:
        """Each year's recruits are the curve's, times e^deviation. `die_off` has multiples of
        natural mortality, by years since the first."""
        stock, months = Stock(self.life, rng, self.followed), []
        crabs, spawning_kg = self._start
        stock.crabs = dict(crabs)
        for year, mortality in enumerate(self.mortality):
            recruits = self._recruits(spawning_kg) * np.exp(deviations[year])
            stock.natural_mortality = self.life.mortality * (die_off or {}).get(year, 1)
            months += stock.year(12 * year, recruits, mortality)
            spawning_kg = sum(month.spawning_kg for month in months[-12:])
        exploitable_kg = np.reshape([month.exploitable_kg for month in months], (-1, 12)).sum(
            axis=1
        )
        ratio = exploitable_kg / (self._unfished_recruits * self._unfished[1])
        f, harvest_t, settled_ratio = self._equilibria
        points = self.life.config.reference_points
        target_f = np.interp(-points.target_ratio, -settled_ratio, f)
        advised_f = np.interp(ratio[-1], [points.limit_ratio, points.target_ratio], [0, target_f])
        stock.natural_mortality = self.life.mortality
        ahead = stock.year(TODAY, self._recruits(spawning_kg), advised_f * self._pattern)
        truth = {
            "exploitable_ratio": ratio[-1],
            "msy_t": harvest_t.max(),
            "harvest_at_target_t": np.interp(target_f, f, harvest_t),
            "recommended_harvest_t": sum(month.harvest_kg.sum() for month in ahead) / 1000,
        }
        return History(months, truth, ratio)

    @property
    def _unfished_recruits(self) -> float:
        return 1e8 * np.exp(self.life.values["gamma"])

    @property
    def _steepness(self) -> float:
        is_independent = self.life.config.population.recruitment == "independent"
        return 1.0 if is_independent else self.life.values["steepness"]

    def _recruits(self, spawning_kg: float) -> float:
        h, ratio = self._steepness, spawning_kg / (self._unfished_recruits * self._unfished[0])
        return self._unfished_recruits * 4 * h * ratio / (1 - h + (5 * h - 1) * ratio)

    def _sustained(self, spawning_kg: np.ndarray) -> np.ndarray:
        """The recruits that replace themselves, if each gives this much spawning."""
        h, share = self._steepness, spawning_kg / self._unfished[0]
        return (
            self._unfished_recruits * np.maximum(4 * h * share - (1 - h), 0) / ((5 * h - 1) * share)
        )

    @property
    def _years_lived(self) -> int:
        return int(np.ceil(LIVES / (12 * self.life.mortality))) + 1

    def per_recruit(self, mortality: np.ndarray, step: float = TODAY) -> np.ndarray:
        """Lifetime spawning, exploitable biomass and harvest. Every call has the same seed."""
        stock = Stock(self.life, np.random.default_rng(0), 10 * self.followed)
        months = (
            m
            for age in range(self._years_lived)
            for m in stock.year(step, float(age == 0), mortality)
        )
        return np.sum(
            [(m.spawning_kg, m.exploitable_kg, m.harvest_kg.sum()) for m in months], axis=0
        )

    @cached_property
    def _unfished(self) -> np.ndarray:
        return self.per_recruit(0 * self.mortality[0])

    @property
    def _pattern(self) -> np.ndarray:
        recent = self.mortality[-self.life.config.reference_points.pattern_years :].mean(axis=0)
        return recent / recent.sum(axis=1).mean()

    @cached_property
    def _equilibria(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Mean monthly F, harvest and exploitable ratio, up to 95% taken in the heaviest month."""
        largest, shift = 3 / self._pattern.sum(axis=1).max(), self.life.mortality / 2
        logs = np.linspace(np.log(shift), np.log(shift + largest), EQUILIBRIA)
        found = [self.per_recruit(max(np.exp(x) - shift, 0) * self._pattern) for x in logs]
        fine = np.linspace(logs[0], logs[-1], 4000)
        spawning_kg, exploitable_kg, harvest_kg = CubicSpline(logs, found)(fine).T
        recruits = self._sustained(spawning_kg)
        ratio = recruits * exploitable_kg / (self._unfished_recruits * self._unfished[1])
        return np.exp(fine) - shift, recruits * harvest_kg / 1000, ratio

    @cached_property
    def _start(self) -> tuple[dict[str, Crabs], float]:
        """The crabs, and last year's spawning."""
        population = self.life.config.population
        opening = self.mortality[: population.start_harvest_years].mean(axis=0)
        opening = opening * (population.start == "fished")
        spawning_kg = self.per_recruit(opening, -12)[0]
        recruits = float(self._sustained(spawning_kg))
        stock = Stock(self.life, np.random.default_rng(1), self.followed)
        for _ in range(self._years_lived):
            stock.year(-12, recruits, opening)
        return stock.crabs, recruits * spawning_kg
