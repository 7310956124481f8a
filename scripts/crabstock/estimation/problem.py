"""A stock's model and data, ready to be fitted or sampled."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Self

import numpy as np
import pandas as pd
from typing_extensions import TypeVar

from crabstock.config.parameters import model_parameters
from crabstock.config.settings import ModelSettings
from crabstock.errors import InputError
from crabstock.estimation.kernel.arrays import Coordinates, Work
from crabstock.estimation.kernel.objective import objective
from crabstock.estimation.observations import Observations
from crabstock.estimation.space import Space
from crabstock.population.biology import BiologyTables
from crabstock.population.history import replay
from crabstock.population.kernel.compiled import bound
from crabstock.population.kernel.lanes import padded, zeros
from crabstock.population.model import PopulationModel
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
    tags: pd.DataFrame | None = None
    moults: pd.DataFrame | None = None
    specimens: pd.DataFrame | None = None
    covariates: pd.DataFrame | None = None
    tuned: Mapping[str, float] = field(default_factory=dict)
    """The values at which an earlier fit to these tables left the tuned parameters."""

    @property
    def biology(self) -> BiologyTables:
        return BiologyTables(
            self.biology_at_size, self.growth_transition, self.growth_curves, self.specimens
        )

    def population(self, config: ModelSettings) -> PopulationModel:
        covariates = self.recruitment_covariate, self.covariates
        return PopulationModel(config, self.biology, self.harvest, *covariates)

    @classmethod
    def read(cls, files: Mapping[str, str]) -> Self:
        names = [*cls.__dataclass_fields__, "parameters"]
        tables = {name: read_result(files[name]) for name in names if name in files}
        tuned: dict[str, float] = {}
        if (fitted := tables.pop("parameters", None)) is not None:
            rows = fitted[fitted["status"] == "tuned"]
            tuned = dict(zip(rows["parameter"], rows["estimate"], strict=True))
        return cls(**tables, tuned=tuned)


Settings = TypeVar("Settings", bound=ModelSettings, default=ModelSettings, covariant=True)


class Problem(Generic[Settings]):
    def __init__(self, config: Settings, tables: ModelTables) -> None:
        self.config, self.tables = config, tables
        self.model = tables.population(config)
        self.observations = Observations(
            self.model, tables.indices, tables.size_compositions, tables.tags, tables.moults
        )
        self.space = Space(self.model, {"gamma": self._generous_gamma()})
        if "catchability" in self.space.roles:
            self.space = Space(self.model, self._starts_with_catchabilities())
        self.hold(tables.tuned)

    def hold(self, tuned: Mapping[str, float]) -> None:
        """Set tuned parameters, for the objectives that were already made too."""
        values, slot_of = self.space.start_values, self.model.slot_of
        for parameter in self.space.parameters:
            if parameter.tuned and parameter.name in tuned:
                values[slot_of[parameter.name]] = tuned[parameter.name]
        sizes = self.observations.sizes
        for name in sizes.names:
            if self.config.samples[name].weight == "francis":
                own = (sizes.compositions["sample"] == name).to_numpy()
                sizes.weights[own] = values[slot_of[f"{name}_weight"]]

    def objective(
        self, coordinates: Coordinates | None = None, catch_share: float = 1.0
    ) -> "Objective":
        """The objective over the given coordinates, or over those for fitting. With a smaller
        `catch_share`, the stock has only that much of each catch to supply."""
        return Objective(self, coordinates or self.space.for_fitting(), catch_share)

    def _generous_gamma(self) -> float:
        """A stock that can supply every catch with ease, so the fit starts on smooth ground."""
        model = self.model
        starts = {p.name: np.nan_to_num(p.start, nan=1) for p in model_parameters(self.config)}
        values = model.values(starts | {"gamma": 0.0})
        stock = replay(model, values, fleet=self.first_keeping_fleet).stocks
        largest_kg = model.catch_kg_at_most.reshape(-1, 12 * len(model.fleets)).sum(axis=1).max()
        dying = -np.expm1(-12 * values[model.slot_of["natural_mortality"]])
        dying_kg = stock.unfished_exploitable_kg.mean() * dying
        if not (largest_kg > 0 and dying_kg > 0):
            raise InputError(
                "The model has nothing to scale the stock by: either every harvest is zero, or no "
                "crab grows to the legal size. Check the harvest, growth and retention settings."
                + " A change under `varying` is on the log of a size."
                * bool(self.config.varying)
            )
        return float(np.log(GENEROUS * largest_kg / dying_kg))

    @property
    def first_keeping_fleet(self) -> str:
        today = self.config.in_year(self.config.years.last + 1)
        return next(name for name in today.fleets if today.retention_of(name))

    def _starts_with_catchabilities(self) -> dict[str, float]:
        """Each at the value that suits the starting stock."""
        objective, table = self.objective(), self.observations.indices
        values = objective.parameter_values(self.space.start)
        starts = dict(zip(self.model.names, values, strict=True))
        gaps = np.log(table["value"]) - self.observations.log_expected(objective.work)
        for name, gap in gaps.groupby(self.catchability_names()).mean().items():
            starts[str(name)] *= np.exp(gap)
        return starts

    def catchability_names(self) -> pd.Series:
        """The parameter that is each index value's catchability, or None."""
        table, settings = self.observations.indices, self.model.views.settings
        steps = self.model.years.step(table["year"], table["month"])
        names = zip(table["index"], steps, strict=True)
        return pd.Series(
            [settings(t).indices[name].catchability for name, t in names], dtype=object
        )


class Objective:
    """The compiled objective with its working arrays, which hold the last evaluation's results."""

    def __init__(self, problem: Problem, coordinates: Coordinates, catch_share: float) -> None:
        model, observed = problem.model, problem.observations.arrays
        self.size = len(coordinates.slot)
        self.calls = 0
        """How many gradients it has given."""
        self.run = model.new_run(shortcut=True)
        measured = _Arena(None)
        model.new_run(measured.allocate, shortcut=True)
        arena = _Arena(measured.used)
        bar = model.new_run(arena.allocate, shortcut=True)
        values, parts = len(observed.indices.log_value), len(observed.indices.step)
        cells = observed.compositions.proportions.shape[1]
        self.work = Work(
            terms=np.zeros(len(problem.observations.term_names)),
            slope=np.zeros(self.size),
            pull=np.zeros(self.size),
            padded=zeros(padded(self.size)),
            prior_slope=np.zeros(len(coordinates.priors.slot)),
            seen=np.zeros(parts),
            expected=np.zeros(values),
            log_stock=np.zeros(values),
            log_expected=np.zeros(values),
            variance=np.zeros(values),
            log_catchability=np.zeros(len(observed.indices.timing)),
            selected=zeros(2 * padded(model.grid.classes)),
            predicted=zeros(cells),
            predicted_bar=zeros(cells),
            effective_size=np.zeros(len(observed.compositions.step)),
            tagged=model.new_months(len(observed.tags.population_step)),
            tagged_bar=model.new_months(len(observed.tags.population_step)),
            recaptured=zeros(*observed.tags.measured.shape),
            all_bar=arena.memory,
        )
        timeline = model.arrays.timeline
        fishing = timeline.fishing * np.where(timeline.schedule.by_mortality, 1, catch_share)
        free = {model.names[slot] for slot in coordinates.slot}
        life = model.arrays.life._replace(
            mortality_is_estimated=bool(free & model.mortality_parameters)
        )
        arrays = model.arrays._replace(life=life, timeline=timeline._replace(fishing=fishing))
        self.arguments = arrays, observed, coordinates, self.run, bar, self.work
        self._no_gradient = np.zeros(0)
        self._call = bound(objective, self.arguments, (self._no_gradient,) * 2)

    def __call__(self, position: np.ndarray) -> tuple[float, np.ndarray]:
        """The value and the gradient."""
        gradient = np.empty(self.size)
        self.calls += 1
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
