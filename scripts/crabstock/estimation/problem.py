"""A stock's model and data, ready to be fitted or sampled."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from crabstock.config.parameters import model_parameters
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.estimation.kernel.arrays import Coordinates, Work
from crabstock.estimation.kernel.objective import objective
from crabstock.estimation.observations import Observations
from crabstock.estimation.space import Space
from crabstock.population.biology import biology_at_size
from crabstock.population.kernel.compiled import bound
from crabstock.population.kernel.lanes import padded, zeros
from crabstock.population.model import PopulationModel
from crabstock.population.stocks import replay
from crabstock.tables.write import read_result

GENEROUS = 4.0
"""The starting stock loses this many times the largest harvest to natural mortality each year."""


@dataclass(frozen=True)
class ModelTables:
    """The model-ready tables, as the workflow writes them to inputs/."""

    harvest: pd.DataFrame
    indices: pd.DataFrame
    size_compositions: pd.DataFrame
    biology_at_size: pd.DataFrame | None = None
    growth_transition: pd.DataFrame | None = None
    recruitment_covariate: pd.DataFrame | None = None
    growth_curves: pd.DataFrame | None = None

    @classmethod
    def read(cls, files: Mapping[str, str]) -> Self:
        return cls(
            **{
                name: read_result(files[name])
                for name in cls.__dataclass_fields__
                if files.get(name)
            }
        )


class Problem:
    def __init__(self, config: Config, tables: ModelTables) -> None:
        self.config, self.tables = config, tables
        biology = biology_at_size(
            config, tables.biology_at_size, tables.growth_transition, tables.growth_curves
        )
        self.model = PopulationModel(config, biology, tables.harvest, tables.recruitment_covariate)
        self.observations = Observations(self.model, tables.indices, tables.size_compositions)
        self.space = Space(self.model, self._generous_gamma())

    def objective(self, coordinates: Coordinates | None = None) -> "Objective":
        """The objective over the given coordinates, or over those for fitting."""
        return Objective(self, coordinates or self.space.for_fitting())

    def _generous_gamma(self) -> float:
        """A stock that can supply every catch with ease, so the fit starts on smooth ground."""
        model = self.model
        starts = {p.name: p.start for p in model_parameters(self.config)} | {"gamma": 0.0}
        stock = replay(model, model.values(starts)).stocks
        largest_kg = model.harvest_kg.reshape(model.years.count, -1).sum(axis=1).max()
        dying_kg = stock.unfished_exploitable_kg.mean() * (1 - stock.half_survival[0] ** 24)
        if not (largest_kg > 0 and dying_kg > 0):
            raise InputError(
                "The model has nothing to scale the stock by: either every harvest is zero, or no "
                "crab grows to the legal size. Check the harvest, growth and retention settings."
            )
        return float(np.log(GENEROUS * largest_kg / dying_kg))


class Objective:
    """The compiled objective with its working arrays, which hold the last evaluation's results."""

    def __init__(self, problem: Problem, coordinates: Coordinates) -> None:
        model, observed = problem.model, problem.observations.arrays
        self.size = len(coordinates.slot)
        self.run = model.new_run()
        measured = _Arena(None)
        model.new_run(measured.allocate)
        arena = _Arena(measured.used)
        bar = model.new_run(arena.allocate)
        values = len(observed.indices.step)
        self.work = Work(
            terms=np.zeros(len(problem.observations.term_names)),
            slope=np.zeros(self.size),
            pull=np.zeros(self.size),
            seen=np.zeros(values),
            log_expected=np.zeros(values),
            variance=np.zeros(values),
            log_catchability=np.zeros(len(observed.indices.mid_month)),
            predicted=zeros(padded(model.config.sizes.classes)),
            effective_size=np.zeros(len(observed.compositions.step)),
            all_bar=arena.memory,
        )
        self.arguments = model.arrays, observed, coordinates, self.run, bar, self.work
        self._no_gradient = np.zeros(0)
        self._call = bound(objective, self.arguments, (self._no_gradient,) * 2)

    def __call__(self, position: np.ndarray) -> tuple[float, np.ndarray]:
        """The value and the gradient."""
        gradient = np.empty(self.size)
        return self._call(self._checked(position), gradient), gradient

    def value(self, position: np.ndarray) -> float:
        return float(self._call(self._checked(position), self._no_gradient))

    def parameter_values(self, position: np.ndarray) -> np.ndarray:
        self.value(position)
        return self.run.values.copy()

    def _checked(self, position: np.ndarray) -> np.ndarray:
        if np.shape(position) != (self.size,):
            raise ValueError(f"expected {self.size} coordinates, not {len(position)}")
        return np.array(position, dtype=float)


class _Arena:
    """Arrays cut from one block of memory, so that one pass clears them all.

    Without a size, it only measures how much would be needed.
    """

    def __init__(self, size: int | None) -> None:
        self.memory, self.used = zeros(size or 0), 0

    def allocate(self, *shape: int) -> np.ndarray:
        start, count = self.used, int(np.prod(shape))
        self.used += padded(count)
        return (
            self.memory[start : start + count].reshape(shape) if len(self.memory) else self.memory
        )
