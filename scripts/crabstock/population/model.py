"""A config and its harvest, turned into the kernel's arrays."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from crabstock.config.parameters import default_parameters
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.population.biology import BiologyAtSize
from crabstock.population.growth_tables import growth_tables
from crabstock.population.kernel.arrays import (
    ABSENT,
    Annual,
    Derived,
    Life,
    Model,
    Months,
    Run,
    Slots,
    Timeline,
)
from crabstock.population.kernel.history import run_history
from crabstock.population.kernel.lanes import pad, zeros
from crabstock.population.views import View, Views

LEAST_SURVEYED_YEARS = 3

Allocator = Callable[..., np.ndarray]


class PopulationModel:
    """The dynamics of one stock. Register views with `observe` before first using `arrays`."""

    def __init__(
        self,
        config: Config,
        biology: BiologyAtSize,
        harvest: pd.DataFrame,
        covariate: pd.DataFrame | None = None,
    ) -> None:
        self.config, self.biology, self.years = config, biology, config.years
        self.sexes, self.fleets = config.biology.sex_names, list(config.fleets)
        self.names = [parameter.name for parameter in default_parameters(config)]
        self.slot_of = {name: slot for slot, name in enumerate(self.names)}
        self.views = Views(config, biology.weight_kg, self.slot_of)
        self.harvest_kg = self._by_step_and_fleet(harvest)
        """(assessed months, fleets)"""
        self._covariate = covariate
        self.warm_up_years = self._warm_up_years()
        self.first_step = 12 * self.warm_up_years
        """The kernel's step for the first assessed month."""
        steps = range(-self.first_step, len(self.harvest_kg))
        self._fleet_views = np.array(
            [self.fleet_views(era) for era in range(self.views.today + 1)]
        )[[self.views.era(max(step, 0)) for step in steps]]
        self._observed = np.zeros((len(steps), len(self.sexes)), dtype=bool)

    def fleet_views(self, era: int) -> np.ndarray:
        """(fleets, 2): the views of the weight that each fleet keeps, and the crabs it kills."""
        number = self.views.number
        return np.array(
            [
                [number(View(fleet, "kept", era, True)), number(View(fleet, "killed", era))]
                for fleet in self.fleets
            ]
        )

    def harmonics(self, start_month: int) -> np.ndarray:
        """(12, 4): the waves of seasonal catchability in each month of the fishing year."""
        angle = np.pi / 6 * (self.years.calendar(np.arange(12))[1] - start_month + 1)
        return np.column_stack([np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)])

    def observe(self, view: View, step: int) -> int:
        """Have each run make a view, and the numbers for it in an assessed month."""
        assert "arrays" not in vars(self), "the kernel's arrays are already built"
        for i, sex in enumerate(self.sexes):
            if view.sex in (sex, "unknown") and (view.crabs != "kept" or self._is_kept(sex)):
                self._observed[self.first_step + step, i] = True
        return self.views.number(view._replace(era=self.views.era(step)))

    def values(self, by_name: Mapping[str, float]) -> np.ndarray:
        """A vector of parameter values. Natural mortality defaults to the config's."""
        given = {"natural_mortality": self.config.biology.natural_mortality_per_month, **by_name}
        return np.array([given[name] for name in self.names], dtype=float)

    def run(self, values: np.ndarray, into: Run | None = None) -> Run:
        """Run the model, in new arrays or in those of an earlier run."""
        run = self.new_run() if into is None else into
        run.values[:] = values
        run_history(self.arrays, run)
        return run

    @cached_property
    def arrays(self) -> Model:
        config, biology = self.config, self.biology
        spawns = np.array([[sex in config.biology.spawners] for sex in self.sexes])
        life = Life(
            weight_kg=pad(biology.weight_kg),
            mature_kg=pad(biology.weight_kg * biology.maturity * spawns),
            spawning_fraction=np.array(config.biology.spawning_fractions, dtype=float),
            recruit_sizes=pad(biology.recruit_sizes / len(self.sexes)),
            remove_after_growth=config.population.removal == "after_growth",
        )
        growth, unfished = growth_tables(biology.growth, life)
        renamed = {"zeta": "zeta_1", "covariate": "recruitment_covariate"}
        slots = [self.slot_of.get(renamed.get(n, n), ABSENT) for n in Slots._fields]
        return Model(growth, life, unfished, self.views.recipe(), Slots(*slots), self._timeline())

    def new_run(self, allocate: Allocator = zeros) -> Run:
        """Empty arrays for a run."""
        curves = self.arrays.curves
        views, sexes, sizes = curves.constant.shape
        years = self.warm_up_years + self.years.count
        derived = Derived(
            curves=allocate(len(curves.slots), sizes),
            views=allocate(views, sexes, sizes),
            season=allocate(12),
            deviation=allocate(self.years.count),
            year_class=allocate(sexes, 13, sizes),
            spawning_weight=allocate(sexes, sizes),
            spawning_per_recruit=allocate(sexes),
            equilibrium=allocate(sexes, sizes),
        )
        annual = Annual(allocate(years + 1, sexes, sizes), allocate(years), allocate(years + 1))
        months = self.new_months(12 * years, allocate)
        return Run(allocate(len(self.names)), derived, months, annual)

    def new_months(self, steps: int, allocate: Allocator = zeros) -> Months:
        sexes, sizes = self.arrays.life.weight_kg.shape
        by_fleet = (allocate(steps, len(self.fleets)) for _ in range(5))
        stock = zeros(sexes, steps + 1, sizes), zeros(sexes, sizes), zeros(steps + 1)
        return Months._make([*stock, *by_fleet, allocate(steps)])

    def _timeline(self) -> Timeline:
        population = self.config.population
        fishing = np.column_stack([self._fishing(fleet) for fleet in self.fleets])
        by_year = fishing.reshape(self.years.count, 12, -1)
        opening = by_year[: population.start_harvest_years].mean(axis=0)
        slots = [self.slot_of.get(f"{fleet}_log_catchability", ABSENT) for fleet in self.fleets]
        fixed_season = np.zeros(12)
        if population.recruitment_month is not None:
            fixed_season[self.years.position(population.recruitment_month)] = 1
        fished = np.array([self._is_fished(sex) for sex in self.sexes])
        return Timeline(
            warm_up_years=self.warm_up_years,
            fishing=np.concatenate([*[opening] * self.warm_up_years, fishing]),
            by_mortality=np.array(slots) != ABSENT,
            catchability_slot=np.array(slots),
            fleet_views=self._fleet_views,
            fished_sexes=np.flatnonzero(fished),
            unfished_sexes=np.flatnonzero(~fished),
            observed=self._observed,
            fixed_season=fixed_season,
            covariate=self._log_covariate(),
        )

    def _fishing(self, fleet: str) -> np.ndarray:
        """A fleet's catch in each month, or its effort, with the season of its harvest rows."""
        harvest_kg = self.harvest_kg[:, self.fleets.index(fleet)]
        effort = sorted(self.config.fleets[fleet].effort.items())
        if not effort:
            return harvest_kg
        by_year = harvest_kg.reshape(-1, 12)
        if (surveyed := int(by_year.any(axis=1).sum())) < LEAST_SURVEYED_YEARS:
            raise InputError(
                f"The fleet {fleet} is driven by effort, so it needs a harvest in at least "
                f"{LEAST_SURVEYED_YEARS} years, and has {surveyed}. Remove fleets.{fleet}.effort."
            )
        season = by_year.sum(axis=0) / by_year.sum(axis=0).mean()
        return np.outer(np.interp(self.years.all, *np.transpose(effort)), season).ravel()

    def _log_covariate(self) -> np.ndarray:
        """The log of last year's value, centred so that R0 is for a typical year."""
        if not self.config.population.recruitment_covariate:
            return np.zeros(self.years.count)
        assert self._covariate is not None
        values = self._covariate.set_index("fishing_year")["value"]
        logs = np.log(values.loc[[year - 1 for year in self.years.all]].to_numpy(float))
        return logs - logs.mean()

    def _by_step_and_fleet(self, harvest: pd.DataFrame) -> np.ndarray:
        steps = self.years.step(harvest["year"], harvest["month"]).to_numpy(int)
        assert ((steps >= 0) & (steps < 12 * self.years.count)).all(), "harvest outside the years"
        fleets = [self.fleets.index(fleet) for fleet in harvest["fleet"]]
        total = np.zeros((12 * self.years.count, len(self.fleets)))
        np.add.at(total, (steps, fleets), harvest["harvest_kg"].to_numpy(float))
        return total

    def _is_kept(self, sex: str) -> bool:
        return sex in self.config.retention

    def _is_fished(self, sex: str) -> bool:
        return any(
            sex in fleet.selectivity and (self._is_kept(sex) or fleet.discard_mortality > 0)
            for fleet in self.config.fleets.values()
        )

    def _warm_up_years(self) -> int:
        """Natural mortality alone leaves e^−18 of the starting state after 1.5 / M years. A fixed
        catch slows the settling, and fishing that feeds back through recruitment slows it more."""
        population, biology = self.config.population, self.config.biology
        if population.start == "unfished":
            return 0
        feedback = population.recruitment == "beverton_holt" and any(
            self._is_fished(sex) for sex in biology.spawners
        )
        default = math.ceil((5 if feedback else 1.5) / biology.natural_mortality_per_month)
        return population.warm_up_years or min(default, 1000)
