"""Stocks, one for each set of parameter values, that can be stepped on under any fishing."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from crabstock.population.kernel.arrays import EMPTY, Life, Schedule
from crabstock.population.kernel.batch import Batch, Outcome, step_batch
from crabstock.population.kernel.compiled import bound
from crabstock.population.kernel.history import beverton_holt
from crabstock.population.kernel.lanes import padded
from crabstock.population.model import PopulationModel


@dataclass(frozen=True)
class Future:
    """The part of a model that holds from now on, with a memory of its own rows alone."""

    model: PopulationModel
    life: Life
    schedule: Schedule
    places: np.ndarray
    """Where each number of that memory is in a run's."""
    reference_fleets: np.ndarray
    """In each fished area, exploitable biomass is at this fleet's selectivity and today's legal
    size, whatever the season."""

    @classmethod
    def of(cls, model: PopulationModel, reference_fleet: int) -> Self:
        schedule, sizes = model.today, padded(model.grid.classes)
        used = np.union1d(
            np.union1d(schedule.month_views, schedule.fleet_views), model.exploitable_views
        )
        rows = np.setdiff1d(schedule.views[used], [EMPTY])
        views = np.where(
            np.isin(schedule.views, rows), rows.searchsorted(schedule.views) * sizes, EMPTY
        )
        places, life = [(rows[:, None] + np.arange(sizes)).ravel()], model.arrays.life
        starts, needed = (
            np.full(len(life.growth.rows), EMPTY),
            model.growth.rows_of(schedule.transition),
        )
        for i, row in enumerate(model.growth.rows):
            if row in needed:
                starts[i] = sum(map(len, places))
                places.append(life.growth.rows[i] + np.arange(padded(row.length)))
        arriving = sum(map(len, places)) + sizes * np.arange(len(model.groups))
        places.append((life.recruit_sizes[:, None] + np.arange(sizes)).ravel())
        life = life._replace(growth=life.growth._replace(rows=starts), recruit_sizes=arriving)
        today, fleets = model.config.in_year(model.years.last + 1), []
        for own in map(range, model.first_fleet, model.first_fleet[1:]):
            keeping = (fleet for fleet in own if today.retention_of(model.fleets[fleet]))
            fleets.append(reference_fleet if reference_fleet in own else next(keeping, own.start))
        return cls(
            model, life, schedule._replace(views=views), np.concatenate(places), np.array(fleets)
        )

    @property
    def reference(self) -> np.ndarray:
        """(fished areas, 2): the view of exploitable biomass, and the fleet."""
        views = self.model.exploitable_views[self.reference_fleets]
        return np.column_stack([views, self.reference_fleets])


@dataclass
class Stocks:
    """The first axis of every array is the stock."""

    future: Future
    numbers: np.ndarray
    memory: np.ndarray
    last_spawning_kg: np.ndarray
    known_recruits: np.ndarray
    """(stocks, groups): the coming year's, if a survey has seen them, and otherwise NaN."""
    season: np.ndarray
    """(stocks, 12, groups)"""
    inverse_compensation: np.ndarray
    recruitment_sd: np.ndarray
    curve_recruits: np.ndarray
    """(stocks, groups): R0, which the stock-recruit curve gives at `curve_spawning_kg`."""
    curve_spawning_kg: np.ndarray
    bycatch_f: np.ndarray
    """(stocks, 12, fleets): mortality that goes on whatever is set. NaN for directed fleets."""
    unfished_spawning_kg: np.ndarray
    unfished_exploitable_kg: np.ndarray
    """(stocks, 12)"""
    f_weights: np.ndarray
    """(stocks, fleets): the share of unfished exploitable biomass in each fleet's area. The
    stock's F is the sum of the fleets' by these weights."""

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def model(self) -> PopulationModel:
        return self.future.model

    @property
    def unfished_recruits(self) -> np.ndarray:
        return self.curve_recruits.sum(axis=1)

    @property
    def is_directed(self) -> np.ndarray:
        """(fleets,)"""
        return np.isnan(self.bycatch_f[0, 0])

    def take(self, rows: np.ndarray | slice = slice(None)) -> Self:
        """An independent copy of some or all of the stocks."""
        arrays = {f.name: getattr(self, f.name)[rows] for f in fields(self)[1:]}
        return replace(self, **arrays | {"numbers": arrays["numbers"].copy()})

    def next_recruits(self, deviation: np.ndarray | float = 0.0) -> np.ndarray:
        """(stocks, groups): the curve's, times e^deviation, unless they are already known."""
        ratio = np.maximum(self.last_spawning_kg / self.curve_spawning_kg, 1e-300)
        multiple = beverton_holt.py_func(ratio, self.inverse_compensation) * np.exp(deviation)
        expected = self.curve_recruits * multiple[:, None]
        return np.where(np.isnan(self.known_recruits), expected, self.known_recruits)

    def sustained_share(self, spawning_kg: np.ndarray) -> np.ndarray:
        """Recruits at equilibrium over R0, where R0 recruits would give this much spawning."""
        per_recruit, inverse = (
            np.maximum(spawning_kg / self.curve_spawning_kg, 1e-300),
            self.inverse_compensation,
        )
        return np.maximum(1 - inverse / per_recruit, 0) / (1 - inverse)

    def exploitable_ratio(self, year: Outcome) -> np.ndarray:
        return year.exploitable_kg.mean(axis=1) / self.unfished_exploitable_kg.mean(axis=1)

    def total_f(self, by_fleet: np.ndarray) -> np.ndarray:
        """From (stocks, ..., fleets)."""
        return np.einsum("s...f,sf->s...", by_fleet, self.f_weights)

    def step_year(self, recruits: np.ndarray, fishing: np.ndarray, by_mortality: bool) -> Outcome:
        """Step through a year of catches in kg or fishing mortalities, (stocks, 12, fleets)."""
        outcome = self.new_outcome()
        self.step_months(range(12), outcome, recruits, fishing, by_mortality)
        return outcome

    def settle(self, fishing_mortality: np.ndarray) -> Outcome:
        """Go to the equilibrium under R0 recruits, and return a year of it."""
        outcome, recruits = self.new_outcome(), self.curve_recruits
        self.step_months(range(12), outcome, recruits, fishing_mortality, True, settles=True)
        return outcome

    def new_outcome(self) -> Outcome:
        return new_outcome(len(self), 12, len(self.model.fleets))

    def step_months(
        self,
        months: range,
        outcome: Outcome,
        recruits: np.ndarray,
        fishing: np.ndarray,
        by_mortality: bool,
        settles: bool = False,
    ) -> None:
        """Step through part of a year, at today's settings."""
        future, directed = self.future, self.is_directed
        batch = Batch(
            self.numbers,
            self.memory,
            recruits[:, None] * self.season,
            np.ascontiguousarray(np.where(directed, fishing, self.bycatch_f)),
        )
        arguments = (
            future.life,
            future.schedule._replace(by_mortality=by_mortality | ~directed),
            future.reference,
            batch,
            months.start,
            months.stop,
            settles,
            self.model.new_months(12),
            outcome,
        )
        bound(step_batch, arguments)()
        if months.stop == 12:
            self.last_spawning_kg = outcome.spawning_kg.sum(axis=1)
            self.known_recruits = np.full_like(self.known_recruits, np.nan)


def new_outcome(stocks: int, steps: int, fleets: int) -> Outcome:
    return Outcome(*np.zeros((5, stocks, steps, fleets)), *np.zeros((2, stocks, steps)))
