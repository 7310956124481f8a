"""Stocks, one for each set of parameter values, that can be stepped on under any fishing."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from crabstock.population.kernel.arrays import Run
from crabstock.population.kernel.batch import Batch, Outcome, step_batch
from crabstock.population.kernel.recruitment import (
    RECRUIT_UNIT,
    beverton_holt,
    inverse_compensation_of,
)
from crabstock.population.model import PopulationModel


@dataclass
class Stocks:
    """The first axis of every array is the stock."""

    model: PopulationModel
    reference_fleet: int
    """Exploitable biomass is at this fleet's selectivity and today's legal size."""
    numbers: np.ndarray
    last_spawning_kg: np.ndarray
    views: np.ndarray
    half_survival: np.ndarray
    season: np.ndarray
    inverse_compensation: np.ndarray
    recruitment_sd: np.ndarray
    unfished_recruits: np.ndarray
    unfished_numbers: np.ndarray
    unfished_spawning_kg: np.ndarray
    unfished_exploitable_kg: np.ndarray
    """(stocks, 12)"""

    def __len__(self) -> int:
        return len(self.numbers)

    def take(self, rows: np.ndarray | slice = slice(None)) -> Self:
        """An independent copy of some or all of the stocks."""
        arrays = {f.name: getattr(self, f.name)[rows] for f in fields(self)[2:]}
        return replace(self, **arrays | {"numbers": arrays["numbers"].copy()})

    def expected_recruits(self) -> np.ndarray:
        """Next year's recruits from the stock-recruit curve."""
        ratio = np.maximum(self.last_spawning_kg / self.unfished_spawning_kg, 1e-300)
        return self.unfished_recruits * beverton_holt.py_func(ratio, self.inverse_compensation)

    def exploitable_ratio(self, year: Outcome) -> np.ndarray:
        return year.exploitable_kg.mean(axis=1) / self.unfished_exploitable_kg.mean(axis=1)

    def step_year(
        self,
        recruits: np.ndarray,
        fishing: np.ndarray,
        by_mortality: bool | np.ndarray,
        fleet_views: np.ndarray | None = None,
    ) -> Outcome:
        """Step through a year of catches in kg or fishing mortalities, (stocks, 12, fleets)."""
        outcome = self.new_outcome()
        self.step_months(range(12), outcome, recruits, fishing, by_mortality, fleet_views)
        return outcome

    def new_outcome(self) -> Outcome:
        by_fleet = np.zeros((3, len(self), 12, len(self.model.fleets)))
        return Outcome(*by_fleet, *np.zeros((3, len(self), 12)))

    def step_months(
        self,
        months: range,
        outcome: Outcome,
        recruits: np.ndarray,
        fishing: np.ndarray,
        by_mortality: bool | np.ndarray,
        fleet_views: np.ndarray | None = None,
    ) -> None:
        """Step through part of a year, at today's legal size unless other views are given."""
        model = self.model
        today = model.fleet_views(model.views.today)
        batch = Batch(
            self.numbers,
            self.views,
            self.half_survival,
            recruits[:, None] * self.season,
            np.broadcast_to(fishing, outcome.rate.shape).astype(float, order="C"),
        )
        step_batch(
            model.arrays.growth,
            model.arrays.life,
            np.arange(len(model.sexes)),
            np.tile(today, (12, 1, 1)) if fleet_views is None else fleet_views,
            np.full(len(model.fleets), by_mortality),
            int(today[self.reference_fleet, 0]),
            batch,
            months.start,
            months.stop,
            model.new_months(12),
            outcome,
        )
        if months.stop == 12:
            self.last_spawning_kg = outcome.spawning_kg.sum(axis=1)


@dataclass(frozen=True)
class History:
    """The assessed years of some stocks, and the stocks as they stand at the end."""

    stocks: Stocks
    values: np.ndarray
    """(stocks, parameters)"""
    months: Outcome
    """Each array has a year axis after the stock: (stocks, years, 12, ...)."""
    recruits: np.ndarray
    deviation: np.ndarray

    def first(self) -> Self:
        """The history of the first stock alone."""
        months = Outcome._make(part[:1] for part in self.months)
        rest = {name: getattr(self, name)[:1] for name in ("values", "recruits", "deviation")}
        return replace(self, stocks=self.stocks.take(slice(1)), months=months, **rest)

    @property
    def exploitable_ratio(self) -> np.ndarray:
        unfished = self.stocks.unfished_exploitable_kg.mean(axis=1, keepdims=True)
        return self.months.exploitable_kg.mean(axis=2) / unfished

    @property
    def spawning_ratio(self) -> np.ndarray:
        return self.months.spawning_kg.sum(axis=2) / self.stocks.unfished_spawning_kg[:, None]

    @property
    def fishing_mortality(self) -> np.ndarray:
        """(stocks, years, 12, fleets)"""
        return -np.log1p(-self.months.rate)

    def annual(self) -> dict[str, np.ndarray]:
        """The results by year, each (stocks, years), under their names in trajectory.csv."""
        return {
            "exploitable_ratio": self.exploitable_ratio,
            "spawning_ratio": self.spawning_ratio,
            "spawning_biomass_t": self.months.spawning_kg.sum(axis=2) / 1000,
            "harvest_t": self.months.harvest_kg.sum(axis=(2, 3)) / 1000,
            "exploitable_biomass_t": self.months.exploitable_kg.mean(axis=2) / 1000,
            "fishing_mortality": self.fishing_mortality.sum(axis=3).mean(axis=2),
            "recruits": self.recruits,
            "recruitment_deviation": self.deviation,
            "removed_t": self.months.removed_kg.sum(axis=2) / 1000,
        }

    def monthly_exploitable_ratio(self) -> np.ndarray:
        """(stocks, months): each month against the same month of the unfished stock."""
        ratio = self.months.exploitable_kg / self.stocks.unfished_exploitable_kg[:, None]
        return ratio.reshape(len(ratio), -1)


def replay(
    model: PopulationModel, values: np.ndarray, reference_fleet: str | None = None
) -> History:
    """The history of a stock for each row of parameter values."""
    run = model.new_run()
    rows = [_opening(model, model.run(row, run)) for row in np.atleast_2d(values)]
    stacked = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    recruits, deviation, fishing = (stacked.pop(n) for n in ("recruits", "deviation", "fishing"))
    fleet = model.fleets.index(reference_fleet) if reference_fleet else 0
    stocks = Stocks(model, fleet, unfished_exploitable_kg=np.zeros((len(rows), 12)), **stacked)
    unfished = replace(stocks, numbers=stocks.unfished_numbers.copy())
    stocks.unfished_exploitable_kg = unfished.step_year(
        stocks.unfished_recruits, np.zeros(1), True
    ).exploitable_kg

    timeline = model.arrays.timeline
    views = timeline.fleet_views[model.first_step :].reshape(model.years.count, 12, -1, 2)
    years = [
        stocks.step_year(recruits[:, y], fishing[:, y], timeline.by_mortality, views[y])
        for y in range(model.years.count)
    ]
    months = Outcome(*(np.stack(part, axis=1) for part in zip(*years, strict=True)))
    return History(stocks, np.atleast_2d(values), months, recruits, deviation)


def _opening(model: PopulationModel, run: Run) -> dict[str, np.ndarray | float]:
    """One stock at the start of the first assessed year, and what drives it from there."""
    slots, derived, warm_up = model.arrays.slots, run.derived, model.warm_up_years
    recruits = run.annual.recruits[warm_up:]
    unfished_recruits = RECRUIT_UNIT * np.exp(run.values[slots.gamma])
    numbers = run.annual.numbers[warm_up].copy()
    first_recruits = recruits[0] * derived.season[0] * model.arrays.life.recruit_sizes
    fished = model.arrays.timeline.fished_sexes
    numbers[fished] = np.maximum(run.months.numbers[:, model.first_step] - first_recruits, 0)[
        fished
    ]
    spread = np.sqrt(np.mean(derived.deviation**2))
    return {
        "numbers": numbers,
        "last_spawning_kg": run.annual.spawning[warm_up],
        "views": derived.views.copy(),
        "half_survival": np.exp(-run.values[slots.natural_mortality] / 2),
        "season": derived.season.copy(),
        "inverse_compensation": inverse_compensation_of.py_func(slots, run.values),
        "recruitment_sd": np.clip(spread, *model.config.likelihood.recruitment_sd_range),
        "unfished_recruits": unfished_recruits,
        "unfished_numbers": unfished_recruits * derived.equilibrium,
        "unfished_spawning_kg": run.annual.spawning[0],
        "recruits": recruits.copy(),
        "deviation": derived.deviation.copy(),
        "fishing": run.months.fishing[model.first_step :].reshape(len(recruits), 12, -1).copy(),
    }
