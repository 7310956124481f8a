"""The assessed years of some stocks, one for each set of parameter values."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from crabstock.population.kernel.arrays import Run
from crabstock.population.kernel.batch import Batch, Outcome, step_batch
from crabstock.population.kernel.compiled import bound
from crabstock.population.model import PopulationModel
from crabstock.population.recruitment import Curve
from crabstock.population.stocks import Future, Stocks, new_outcome
from crabstock.population.tape import Row
from crabstock.population.views import TODAY


@dataclass(frozen=True)
class History:
    """The assessed years, and the stocks as they stand at the end."""

    stocks: Stocks
    values: np.ndarray
    """(stocks, parameters)"""
    months: Outcome
    """Each array has a year axis after the stock: (stocks, years, 12, ...)."""
    recruits: np.ndarray
    """(stocks, years): NaN where they are part of the starting numbers, as is the deviation."""
    deviation: np.ndarray
    reference_recruits: np.ndarray
    """(stocks, groups): the mean of `reference_points.years`, or else R0."""
    full_selection: np.ndarray
    """(stocks, fleets): the highest selectivity of each fleet today."""
    spawners_mortality: np.ndarray
    """(stocks,): M a month today, at the size at which spawners mature."""
    autocorrelation: np.ndarray
    last_deviation: np.ndarray
    """(stocks,): the latest that was estimated, which may be of the year after the last."""
    covariate_power: np.ndarray
    mean_over_curve: np.ndarray
    """(stocks,): the mean of the estimated recruitments, each over what the curve gave."""

    def first(self) -> Self:
        """The history of the first stock alone."""
        months = Outcome._make(part[:1] for part in self.months)
        names = (f.name for f in fields(self) if f.name not in ("stocks", "months"))
        rest = {name: getattr(self, name)[:1] for name in names}
        return replace(self, stocks=self.stocks.take(slice(1)), months=months, **rest)

    @property
    def exploitable_ratio(self) -> np.ndarray:
        unfished = self.stocks.unfished_exploitable_kg.mean(axis=1, keepdims=True)
        return self.months.exploitable_kg.mean(axis=2) / unfished

    @property
    def spawning_kg(self) -> np.ndarray:
        return self.months.spawning_kg.sum(axis=2)

    @property
    def spawning_ratio(self) -> np.ndarray:
        return self.spawning_kg / self.stocks.unfished_spawning_kg[:, None]

    @property
    def fishing_mortality(self) -> np.ndarray:
        """(stocks, years, 12, fleets)"""
        return self.months.mortality

    def mean_mortality(self, years: slice) -> np.ndarray:
        """(stocks, 12, fleets)"""
        return self.months.mortality[:, years].mean(axis=1)

    def closing(self, years: int, last: int | None = None) -> slice:
        """So many years, up to a fishing year or else the last."""
        assessed = self.stocks.model.years
        end = (last or assessed.last) - assessed.first + 1
        return slice(max(end - years, 0), end)

    def with_bycatch(self, fleets: list[str], years: slice) -> Self:
        """The same, with some fleets held from now on at their mean F of some years."""
        is_bycatch = np.isin(self.stocks.model.fleets, fleets)
        held = np.where(is_bycatch, self.mean_mortality(years), np.nan)
        return replace(self, stocks=replace(self.stocks, bycatch_f=held))

    def annual(self) -> dict[str, np.ndarray]:
        """The results by year, each (stocks, years), under their names in trajectory.csv."""
        return {
            "exploitable_ratio": self.exploitable_ratio,
            "spawning_ratio": self.spawning_ratio,
            "spawning_biomass_t": self.spawning_kg / 1000,
            "harvest_t": self.months.harvest_kg.sum(axis=(2, 3)) / 1000,
            "exploitable_biomass_t": self.months.exploitable_kg.mean(axis=2) / 1000,
            "fishing_mortality": self.stocks.total_f(self.fishing_mortality).mean(axis=2),
            "recruits": self.recruits,
            "recruitment_deviation": self.deviation,
            "removed_t": self.months.removed_kg.sum(axis=2) / 1000,
        }

    def monthly_exploitable_ratio(self) -> np.ndarray:
        """(stocks, months): each month against the same month of the unfished stock."""
        ratio = self.months.exploitable_kg / self.stocks.unfished_exploitable_kg[:, None]
        return ratio.reshape(len(ratio), -1)


def replay(
    model: PopulationModel,
    values: np.ndarray,
    fleet: str | None = None,
    reference_years: tuple[int, int] | None = None,
    catch_share: float = 1.0,
) -> History:
    """The history of a stock for each row of parameter values, under a share of its fishing."""
    values, years = np.atleast_2d(values), model.years
    future = Future.of(model, model.fleets.index(fleet) if fleet else 0)
    replayer = _Replayer(future, catch_share)
    rows = [replayer.stock(row) for row in values]
    parts = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    by_year = len(values), years.count, 12
    months = Outcome._make(
        (part := parts.pop(name)).reshape(*by_year, *part.shape[2:]) for name in Outcome._fields
    )
    recruits, deviation = parts.pop("recruits"), parts.pop("deviation")
    today = [parts.pop(field.name) for field in fields(History)[6:]]
    reference = parts["curve_recruits"]
    if reference_years:
        chosen = recruits[
            :, reference_years[0] - years.first : reference_years[1] - years.first + 1
        ]
        reference = reference if np.isnan(chosen).all() else np.nanmean(chosen, axis=1)
        if model.config.population.recruitment == "independent":
            parts["curve_recruits"] = reference
    stocks = _with_unfished_state(future, parts | {"known_recruits": recruits[:, years.count]})
    totals = recruits[:, : years.count].sum(axis=2)
    return History(stocks, values, months, totals, deviation[:, : years.count], reference, *today)


def _with_unfished_state(future: Future, parts: dict[str, np.ndarray]) -> Stocks:
    """Unfished means where the stock would settle, at today's biology, if all fishing stopped."""
    count, fleets = len(parts["numbers"]), len(future.model.fleets)
    stocks = Stocks(
        future,
        bycatch_f=np.full((count, 12, fleets), np.nan),
        unfished_spawning_kg=np.zeros(count),
        unfished_exploitable_kg=np.zeros((count, 12)),
        f_weights=np.ones((count, fleets)),
        **parts,
    )
    unfished = stocks.take()
    year = unfished.settle(np.zeros(1))
    share = stocks.sustained_share(unfished.last_spawning_kg)
    stocks.unfished_spawning_kg = share * unfished.last_spawning_kg
    stocks.unfished_exploitable_kg = share[:, None] * year.exploitable_kg
    if len(future.reference_fleets) > 1:
        by_area = year.fleet_exploitable_kg[..., future.reference_fleets].sum(axis=1)
        shares = by_area / by_area.sum(axis=1, keepdims=True)
        stocks.f_weights = np.repeat(shares, np.diff(future.model.first_fleet), axis=1)
    return stocks


class _Replayer:
    """Steps every group through every assessed month again, and records what the fit has no use
    for."""

    def __init__(self, future: Future, catch_share: float) -> None:
        model = self._model = future.model
        self._future, self._run = future, model.new_run()
        self._fill_run = model.runner(self._run, catch_share)
        steps, groups = 12 * model.years.count, len(model.groups)
        self._span = slice(model.first_step, model.first_step + steps)
        whole = model.arrays.timeline.schedule
        schedule = whole._replace(
            transition=whole.transition[self._span],
            month_views=whole.month_views[self._span],
            fleet_views=whole.fleet_views[self._span],
        )
        self._batch = Batch(
            self._run.months.numbers[None, :, 0].copy(),
            self._run.memory[None],
            np.zeros((1, steps, groups)),
            self._run.months.fishing[None, self._span],
        )
        self._outcome = new_outcome(1, steps, len(model.fleets))
        arguments = model.arrays.life, schedule, future.reference, self._batch, 0, steps, False
        self._step = bound(step_batch, (*arguments, model.new_months(steps), self._outcome))
        views, sexes = model.views, model.sexes
        self._selectivity = [
            [views.selectivity(f, sex, TODAY) for sex in sexes] for f in model.fleets
        ]
        maturity = model.biologies.in_year(model.years.last + 1).maturity_curve
        self._spawners = [
            (views.mortality(group, TODAY), mature)
            for group, mature in zip(model.groups, maturity, strict=True)
            if group.sex in model.config.biology.spawners and group.maturity != "immature"
        ]

    def stock(self, values: np.ndarray) -> dict[str, np.ndarray]:
        model, run, batch, tape = self._model, self._run, self._batch, self._model.tape
        run.values[:] = values
        self._fill_run()
        recruitment, warm_up, years = model.recruitment, model.warm_up_years, model.years

        def read(row: str) -> np.ndarray:
            return tape.read(getattr(recruitment, row), run.memory)

        def season(curve: Curve) -> np.ndarray:
            return tape.read(curve.season, run.memory).reshape(-1, 12).T

        recruits, future = run.annual.recruits[warm_up:], recruitment.future
        seasons = np.array([season(recruitment.in_year(year)) for year in years.all])
        batch.numbers[0] = self._opening_numbers(run)
        batch.recruits[0] = (recruits[: years.count, None] * seasons).reshape(-1, len(model.groups))
        self._step()
        # Both have a place for the year after the last.
        estimated = np.array(model.config.recruited_years) - years.first
        known, deviation = (
            np.full((years.count + 1, len(model.groups)), np.nan),
            np.full(years.count + 1, np.nan),
        )
        known[estimated], deviation[estimated] = recruits[estimated], read("deviation")
        outcome = {name: part[0].copy() for name, part in self._outcome._asdict().items()}
        return outcome | {
            "numbers": batch.numbers[0].copy(),
            "memory": run.memory[self._future.places],
            "last_spawning_kg": outcome["spawning_kg"][-12:].sum(),
            "season": season(future),
            "inverse_compensation": tape.read(future.inverse_compensation, run.memory)[0],
            "recruitment_sd": np.sqrt(read("variance")[0]),
            "autocorrelation": read("autocorrelation")[0],
            "last_deviation": read("deviation")[-1],
            "covariate_power": read("covariate_power")[0],
            "mean_over_curve": np.exp(read("deviation") + read("covariate_effect")).mean(),
            "curve_recruits": tape.read(future.by_group, run.memory),
            "curve_spawning_kg": run.annual.spawning[0],
            "recruits": known,
            "deviation": deviation,
            "full_selection": np.array(
                [
                    max(tape.read(row, run.memory).max() for row in rows)
                    for rows in self._selectivity
                ]
            ),
            "spawners_mortality": np.array(
                [self._where_maturing(*rows) for rows in self._spawners]
            ).mean(),
        }

    def _where_maturing(self, mortality: Row, maturity: Row) -> float:
        rate, mature = (
            self._model.tape.read(row, self._run.memory) for row in (mortality, maturity)
        )
        return float(rate[np.argmax(mature >= mature.max() / 2) % len(rate)])

    def _opening_numbers(self, run: Run) -> np.ndarray:
        """At the start of the first assessed month, before its recruits."""
        model, t = self._model, self._model.first_step
        places = model.arrays.life.recruit_sizes[:, None] + np.arange(run.months.numbers.shape[2])
        arrived = run.months.recruits[t, :, None] * run.memory[places]
        return np.maximum(run.months.numbers[:, t] - arrived, 0)
