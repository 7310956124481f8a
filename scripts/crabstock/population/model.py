"""A config and its harvest, turned into the kernel's arrays."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from crabstock.config.parameters import default_parameters
from crabstock.config.settings import ModelSettings
from crabstock.population import curves
from crabstock.population.biology import Biologies, BiologyTables
from crabstock.population.fishing import Fishing
from crabstock.population.grid import Grid
from crabstock.population.growth_tables import GrowthTables
from crabstock.population.kernel import arrays as kernel
from crabstock.population.kernel.compiled import bound
from crabstock.population.kernel.history import run_history
from crabstock.population.kernel.lanes import LANES, padded, zeros
from crabstock.population.recruitment import Recruitment
from crabstock.population.routes import ever_reached
from crabstock.population.tape import Row, Tape
from crabstock.population.variations import Variations
from crabstock.population.views import AHEAD, TODAY, View, Views

Allocator = Callable[..., np.ndarray]


class PopulationModel:
    """The dynamics of one stock. Ask for views and rows before first using `arrays`."""

    def __init__(
        self,
        config: ModelSettings,
        tables: BiologyTables,
        harvest: pd.DataFrame,
        covariate: pd.DataFrame | None = None,
        covariates: pd.DataFrame | None = None,
    ) -> None:
        self.config, self.years, self.grid = config, config.years, Grid(config)
        self.groups, self.sexes = config.groups, config.biology.sex_names
        self.fleets = list(config.fleets)
        areas = [fleet.area for fleet in config.fleets.values()]
        self.first_fleet = np.array([*map(areas.index, dict.fromkeys(areas)), len(areas)])
        """Where the fleets of each fished area begin, and the last end."""
        self._defaults = default_parameters(config)
        self.names = [parameter.name for parameter in self._defaults]
        self.slot_of = {name: slot for slot, name in enumerate(self.names)}
        self.tape = Tape(self.names)
        self.is_instantaneous = config.population.fishing == "instantaneous"
        self.variations = Variations(config, self.tape, self._defaults, covariates)
        self.biologies = Biologies(config, self.variations, self.grid, tables)
        self.views = Views(config, self.biologies, self.variations, self.tape, self.grid)
        self.fishing = Fishing(config, harvest)
        self.recruitment = Recruitment(self.tape, self.variations, config, covariate)
        self.warm_up_years = self._warm_up_years()
        self.first_step = 12 * self.warm_up_years
        """The kernel's step for the first assessed month."""
        self.steps = range(-self.first_step, len(self.fishing.drive))
        self.penalties = {
            "recruitment deviations": [self.recruitment.penalty]
        } | self.variations.penalties
        """Terms of the objective that need no data."""
        if rough := curves.selectivity_roughness(self.tape, config):
            self.penalties["smoothness of selectivity"] = rough
        self._start_view = self._starting_view()
        self.growth = GrowthTables(self.tape, self.grid, len(self.groups))
        self._observed = np.zeros((len(self.steps), len(self.groups)), dtype=bool)

    def harmonics(self, start_month: int) -> np.ndarray:
        """(12, 4): the waves of seasonal catchability in each month of the fishing year."""
        angle = np.pi / 6 * (self.years.calendar(np.arange(12))[1] - start_month + 1)
        return np.column_stack([np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)])

    def observe(self, view: View, step: int) -> int:
        """Have each run make a view, and the numbers for it in an assessed month."""
        assert "arrays" not in vars(self), "the kernel's arrays are already built"
        number = self.views.of_gear(view, step, fitted=True)
        self._observed[self.first_step + step] |= self.views.covered(number)
        return number

    def counted(self, fleet: str, step: int, in_numbers: bool) -> View:
        """What a fleet's harvest rows count."""
        return View(fleet, self.views.settings(step).fleets[fleet].harvest, not in_numbers)

    def values(self, by_name: Mapping[str, float]) -> np.ndarray:
        """A vector of parameter values. One that is not given takes its default start."""
        return np.array([by_name.get(p.name, p.start) for p in self._defaults], dtype=float)

    def run(self, values: np.ndarray) -> kernel.Run:
        run = self.new_run()
        run.values[:] = values
        self.runner(run)()
        return run

    def runner(self, run: kernel.Run, catch_share: float = 1.0) -> Callable[[], float]:
        """Each call fills the run's arrays from its `values`."""
        timeline = self.arrays.timeline._replace(fishing=catch_share * self.arrays.timeline.fishing)
        arrays = self.arrays._replace(timeline=timeline)
        return bound(run_history, (arrays, run, len(arrays.program.operations)))

    def view_values(self, run: kernel.Run, views: np.ndarray | int) -> np.ndarray:
        """(..., groups, classes)"""
        rows = self.arrays.timeline.schedule.views[views][..., None]
        return run.memory[rows + np.arange(self.grid.classes)] * (rows != kernel.EMPTY)

    def numbers(self, run: kernel.Run, as_fleets_meet: bool = False) -> np.ndarray:
        """(assessed months, groups, classes). A run with the shortcut may have them only where
        they are observed."""
        months, numbers = run.months, run.months.numbers[:, :-1]
        if as_fleets_meet:
            is_reached = np.arange(numbers.shape[2]) >= months.reached.T[..., None]
            numbers = np.where(is_reached, months.during[:, :-1], numbers)
        return numbers.swapaxes(0, 1)[self.first_step :, :, : self.grid.classes]

    @cached_property
    def arrays(self) -> kernel.Model:
        config, recruitment, place = self.config, self.recruitment, self.tape.place
        drive, in_numbers = self.fishing.drive, self.fishing.in_numbers
        if self.warm_up_years:
            drive, in_numbers = (
                np.concatenate([*[first] * self.warm_up_years, later])
                for first, later in zip(self.fishing.opening(), (drive, in_numbers), strict=True)
            )
        months = self._months(self.steps, drive > 0, in_numbers)
        before = self._months(range(-12, 0), *np.zeros((2, 12, len(self.fleets)), dtype=bool))
        self._today = self._months(range(AHEAD, AHEAD + 12))
        kept = (View(fleet, "kept", in_weight=True) for fleet in self.fleets)
        self.exploitable_views = np.array([self.views.of_gear(v, TODAY, False) for v in kept])
        years = range(
            self.years.first - self.warm_up_years, self.years.first + self.steps.stop // 12
        )
        by_year = [recruitment.in_year(year) for year in years]
        rows = kernel.Rows(
            recruit_scale=place(recruitment.scale(years)),
            unfished_recruits=place(recruitment.opening.by_group),
            inverse_compensation=place(
                self.tape.join([own.inverse_compensation for own in by_year])
            ),
            season=place(recruitment.opening.season),
            yearly_season=np.array([place(own.season) for own in by_year]),
            fishing_scale=place(self.fishing.scale(self.variations, years)),
            start_view=self._start_view,
        )
        for row in self._reported_rows():
            place(row, fitted=False)
        views, first = self.views.table(), self.biologies.in_year(self.years.first)
        every_group = np.arange(len(self.groups))
        schedule = kernel.Schedule(
            views,
            self.views.first_sizes(),
            *months,
            self.fishing.by_effort,
            every_group,
            self.first_fleet,
        )
        life = kernel.Life(
            self.growth.arrays(),
            np.array([place(row) for row in first.recruit_sizes]),
            any(row.known is None for row in first.recruit_sizes),
            np.array(config.biology.spawning_fractions, dtype=float),
            config.population.removal == "after_growth",
            True,
            self.growth.settling(),
        )
        opening = schedule._replace(
            transition=before[0], month_views=before[1], fleet_views=before[2]
        )
        unfished = self._unfished_sex(schedule, opening)
        observed = np.flatnonzero(self._observed[:, unfished].any(axis=1))
        timeline = kernel.Timeline(
            schedule,
            drive,
            config.population.starts_at_equilibrium
            or config.population.recruitment != "independent",
            schedule._replace(groups=every_group[~unfished]),
            schedule._replace(
                groups=every_group[unfished],
                by_mortality=np.zeros(0, dtype=bool),
                first_fleet=np.zeros(1, dtype=np.int64),
            ),
            opening,
            opening._replace(groups=every_group[~unfished]),
            np.union1d(schedule.transition, opening.transition),
            observed[np.argsort(observed % 12, kind="stable")],
        )
        return kernel.Model(self.tape.program(), rows, life, timeline)

    @property
    def catch_kg_at_most(self) -> np.ndarray:
        """(months, fleets), with a catch in numbers taken at the weight of the heaviest crabs."""
        crab_kg = self.biologies.in_year(self.years.first).weight_kg.max()
        return self.fishing.catch * np.where(self.fishing.in_numbers, crab_kg, 1)

    @property
    def fitted_parameters(self) -> set[str]:
        """Those on which the objective depends."""
        assert self.arrays
        return self.tape.fitted_parameters

    @cached_property
    def mortality_parameters(self) -> set[str]:
        steps = self.views.era_steps()
        return {
            p for g in self.groups for t in steps for p in self.views.mortality(g, t).parameters
        }

    @cached_property
    def today(self) -> kernel.Schedule:
        """A year at the settings of the future, in which a catch is the weight kept."""
        schedule = self.arrays.timeline.schedule
        transition, month_views, fleet_views = self._today
        return schedule._replace(
            transition=transition, month_views=month_views, fleet_views=fleet_views
        )

    def new_run(self, allocate: Allocator | None = None, shortcut: bool = False) -> kernel.Run:
        """Arrays for a run or, from an allocator of zeros, for its derivatives. With the
        `shortcut`, they have room to follow an unfished sex's year class."""
        years, new, groups = len(self.steps) // 12, allocate or zeros, len(self.groups)
        ages = years * (len(self.arrays.timeline.unfished.groups) > 0 and shortcut)
        memory = new(self.tape.size)
        if allocate is None:
            self.tape.fill(memory)
        return kernel.Run(
            memory[: len(self.names)],
            memory,
            self.new_months(12, new),
            kernel.YearClass(
                self.new_months(12 * ages),
                new(ages),
                np.zeros(ages, dtype=np.int64),
                new(ages + years),
                new(LANES * (ages + years)),
                new(groups),
            ),
            self.new_months(12 * years, new),
            kernel.Annual(new(years, groups), new(years + 1)),
        )

    def new_months(self, steps: int, allocate: Allocator = zeros) -> kernel.Months:
        """Only the derivatives that are added to need come from the allocator."""
        groups, sizes = len(self.groups), padded(self.grid.classes)
        numbers, fleets = zeros(groups, steps + 1, sizes), len(self.fleets)
        stock = (
            numbers,
            zeros(*numbers.shape) if self.is_instantaneous else numbers,
            np.full((steps, groups), sizes),
            zeros(groups, steps, sizes),
            zeros(groups, 2, sizes),
            zeros(steps + 1, groups),
        )
        fishing, exploitable, asked, root = (zeros(steps, len(self.fleets)) for _ in range(4))
        rate, escape = (allocate(steps, len(self.fleets)) for _ in range(2))
        is_fished = np.zeros(steps, dtype=bool)
        rates = fishing, exploitable, asked, rate, root, escape, is_fished
        solving = (
            zeros(groups, 4, sizes),
            np.zeros(fleets, dtype=np.int64),
            zeros(fleets, fleets + 2),
        )
        return kernel.Months(*stock, *rates, self.is_instantaneous, *solving)

    def _months(
        self,
        steps: Iterable[float],
        fished: np.ndarray | None = None,
        in_numbers: np.ndarray | None = None,
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each month's transition and views: those of the past if `fished` says who fished."""
        transitions, month_views, fleet_views, of_gear = [], [], [], self.views.of_gear
        for t, step in enumerate(steps):
            biology = self.biologies.in_year(self.views.year(step))
            transitions.append(self.growth.number(biology.transitions[t % 12], fished is not None))
            month_views.append(self.views.of_month(step, fitted=fished is not None))
            for i, fleet in enumerate(self.fleets):
                counted = kept = View(fleet, "kept", in_weight=True)
                if fitted := fished is not None and bool(fished[t, i]):
                    assert in_numbers is not None
                    counted = self.counted(fleet, int(step), in_numbers[t, i])
                views = (counted, fitted), (View(fleet, "killed"), fitted), (kept, False)
                own = [of_gear(view, step, is_read) for view, is_read in views]
                is_priced = bool(self.config.fleets[fleet].price_by_size)
                priced = of_gear(kept._replace(priced=True), step, False) if is_priced else own[-1]
                fleet_views.append([*own, priced])
        shape = len(transitions), len(self.fleets), 4
        return np.array(transitions), np.array(month_views), np.reshape(fleet_views, shape)

    def _unfished_sex(self, schedule: kernel.Schedule, opening: kernel.Schedule) -> np.ndarray:
        """Which groups are of a sex whose year classes all lead the same life."""
        views, fleet_views = schedule.views, schedule.fleet_views
        # A catch that counts a group needs its numbers in every month, even if none of it dies.
        met = views[fleet_views[..., [kernel.KILLED, kernel.COUNTED]]] != kernel.EMPTY
        changes = views[schedule.month_views] != views[opening.month_views[0]]
        is_steady = ~met.any(axis=(0, 1, 2)) & ~changes.any(axis=(0, 1))
        years = {
            id(b): b for b in map(self.biologies.in_year, map(self.views.year, (-1, *self.steps)))
        }
        is_alike = self._start_view == kernel.ABSENT and self.recruitment.arrives_alike
        for sex in self.sexes if is_alike else ():
            own = np.array([group.sex == sex for group in self.groups])
            lives = {
                tuple(tuple(r for r in routes if own[r.origin]) for routes in biology.transitions)
                for biology in years.values()
            }
            if is_steady[own].all() and len(lives) == 1 and not own.all():
                return own
        return np.zeros(len(self.groups), dtype=bool)

    def _starting_view(self) -> int:
        if self.config.population.starts_at_equilibrium:
            return kernel.ABSENT
        if self.config.population.start == "empty":
            # A row of zeros would have no place in the kernel's memory.
            return self.views.of_rows([self.tape.constant(1e-30)] * len(self.groups), fitted=True)
        first = self.biologies.in_year(self.years.first)
        reached = ever_reached(first.recruit_sizes, first.transitions)
        numbers, roughness = self.recruitment.starting_numbers(self.grid, reached)
        self.penalties["smoothness of starting numbers"] = roughness
        return self.views.of_rows(numbers, fitted=True)

    def _reported_rows(self) -> Iterable[Row]:
        """What results read beside the views."""
        recruitment = self.recruitment
        yield from (recruitment.deviation, recruitment.variance, recruitment.autocorrelation)
        yield from (recruitment.covariate_power, recruitment.covariate_effect)
        yield from (*recruitment.future, *self.variations.paths.values())
        for step in self.views.era_steps():
            biology = self.biologies.in_year(self.views.year(step))
            yield from (*biology.maturity_curve, *biology.recruit_sizes)
            yield from (self.views.mortality(group, step) for group in self.groups)
            for sex in self.sexes:
                for gear in self.config.gears:
                    yield self.views.selectivity(gear, sex, step)
                    yield self.views.retention(gear, sex, step)
                    yield self.views.retention(gear, sex, step, in_season=False)

    def _warm_up_years(self) -> int:
        """Natural mortality alone leaves e^−18 of the starting state after 1.5 / M years. A fixed
        catch slows the settling, and fishing that feeds back through recruitment slows it more."""
        config = self.views.settings(0)
        population, biology = config.population, config.biology
        if population.start != "fished":
            return 0
        feedback = population.recruitment == "beverton_holt" and any(
            sex in fleet.selectivity
            and (sex in config.retention_of(name) or fleet.discard_mortality)
            for name, fleet in config.fleets.items()
            for sex in biology.spawners
        )
        default = math.ceil((5 if feedback else 1.5) / biology.monthly_mortality)
        return population.warm_up_years or min(default, 1000)
