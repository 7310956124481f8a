"""How many crabs recruit, when and to which group, and the numbers that the stock starts with."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.config.areas import Area
from crabstock.config.default_parameters import start_name
from crabstock.config.scales import RECRUIT_UNIT
from crabstock.config.settings import ModelSettings
from crabstock.population.curves import roughness
from crabstock.population.deviations import deviation_basis
from crabstock.population.grid import Grid
from crabstock.population.tape import Row, Tape
from crabstock.population.variations import Variations

RADIANS_A_MONTH = math.pi / 6.0


class Curve(NamedTuple):
    """Recruitment in one year, but for its deviation."""

    unfished: Row
    by_group: Row
    inverse_compensation: Row
    season: Row
    """(groups, 12)"""


class Recruitment:
    """Rows of a tape. Those by year cover `config.recruited_years`."""

    def __init__(
        self,
        tape: Tape,
        variations: Variations,
        config: ModelSettings,
        covariate: pd.DataFrame | None,
    ) -> None:
        self._tape, self._config, self._variations = tape, config, variations
        population, years = config.population, config.recruited_years
        self._curves: dict[Tape, Curve] = {}
        self.opening, self.future = (
            self.in_year(config.years.first - 1),
            self._curve(variations.future),
        )
        self.autocorrelation = tape[
            ["recruitment_autocorrelation" if population.deviations == "autocorrelated" else 0.0]
        ]
        form = self._summing_to_zero if population.deviations == "sum_to_zero" else self._free
        deviation, self.variance, self.penalty = form()
        if population.deviation_step_sd and deviation.length > 1:
            self.penalty += roughness(deviation, population.deviation_step_sd)
        own, nothing = config.deviation_years, (tape.constant(0), 0)
        self.deviation = tape.gather(
            [(deviation, own.index(y)) if y in own else nothing for y in years]
        )
        """The log of recruitment over the curve's."""
        self.covariate = np.zeros(len(years))
        """The log of last year's value, centred so that R0 is for a typical year."""
        self.next_covariate = np.nan
        """The same for the first year whose recruitment is not estimated, if it is known."""
        self.covariate_power = tape.constant(0)
        if covariate is not None and population.recruitment_covariate:
            # A hindcast marks the years that its fit had not seen.
            rows = covariate.set_index("fishing_year").loc[[year - 1 for year in years]]
            logs = np.log(rows["value"].to_numpy(float))
            typical = rows["is_seen"].to_numpy(bool) if "is_seen" in rows else slice(None)
            self.covariate = logs - logs[typical].mean()
            latest = covariate.set_index("fishing_year")["value"].get(years[-1], np.nan)
            self.next_covariate = np.log(latest) - logs[typical].mean()
            self.covariate_power = tape["recruitment_covariate"]
        self.covariate_effect = self.covariate_power * self.covariate
        if population.deviations != "sum_to_zero" and self.covariate.any():
            # R0 is then the mean, here too.
            mean = self.covariate_effect.exp()[typical].sum() / len(self.covariate[typical])
            self.covariate_effect = self.covariate_effect - mean.log()

    def in_year(self, fishing_year: int) -> Curve:
        return self._curve(self._variations.in_year(fishing_year))

    @property
    def arrives_alike(self) -> bool:
        """Whether a sex's recruits come in the same months and areas in every year."""
        seasons = {self.in_year(year).season for year in self._variations.years}
        shares = {f"{area}_recruit_share" for area in self._config.areas}
        return len(seasons) == 1 and not shares & self._variations.paths.keys()

    def _curve(self, tape: Tape) -> Curve:
        if tape in self._curves:
            return self._curves[tape]
        config, unfished = self._config, RECRUIT_UNIT * tape["gamma"].exp()
        has_curve = config.population.recruitment == "beverton_holt"
        seasons = {
            name: self._season(tape, f"{area.season}_" if area.season else "")
            for name, area in (config.areas.items() or [(None, Area())])
            if area.recruit_share
        }
        nothing = tape.constant(np.zeros(12))
        self._curves[tape] = Curve(
            unfished,
            unfished * tape.join(self._shares(tape, tape.constant(0))),
            1 / (1 + tape["xi"].exp()) if has_curve else tape.constant(0),
            tape.join([seasons.get(group.area, nothing) for group in config.groups]),
        )
        return self._curves[tape]

    def _summing_to_zero(self) -> tuple[Row, Row, Row]:
        """The term is n (log σ + ½ (σ̂ / σ)²), where σ is σ̂ clamped to its range."""
        count = len(self._config.deviation_years)
        deviation = deviation_basis(count) @ self._tape[[f"zeta_{i}" for i in range(1, count)]]
        squares = (deviation * deviation).sum()
        least, most = self._config.likelihood.recruitment_sd_range
        variance = (squares / count).clip(least**2, most**2)
        return deviation, variance, 0.5 * (count * variance.log() + squares / variance)

    def _free(self) -> tuple[Row, Row, Row]:
        """A stationary first-order autoregression, less half its variance."""
        free = self._tape[[f"deviation_{year}" for year in self._config.deviation_years]]
        rho, sd = self.autocorrelation, self._tape["recruitment_sd"]
        unexplained, steps = 1 - rho * rho, free[1:] - rho * free[:-1]
        squares = unexplained * free[0] * free[0] + (steps * steps).sum()
        penalty = free.length * sd.log() + 0.5 * (squares / (sd * sd) - unexplained.log())
        variance = sd * sd / unexplained
        return free - 0.5 * variance * self._corrected_shares(), variance, penalty

    def _corrected_shares(self) -> np.ndarray:
        years, ramp = np.array(self._config.deviation_years), self._config.population.bias_ramp
        if ramp is None:
            return np.ones(1)
        is_full = (years >= ramp[1]) & (years <= ramp[2])
        return np.where(is_full, 1, np.interp(years, ramp, [0, 1, 1, 0], left=0, right=0))

    def scale(self, fishing_years: range) -> Row:
        """(years, groups): the recruits that unfished spawners would give."""
        tape, config, years = self._tape, self._config, self._config.recruited_years
        multiples, places = (self.deviation + self.covariate_effect).exp(), []
        for year in fishing_years:
            curve = self.in_year(year)
            recruits, multiple = curve.by_group, (tape.constant(1), 0)
            if year in years:
                multiple = multiples, years.index(year)
                if config.population.sex_ratio_sd:
                    shares = self._shares(self._variations.in_year(year), tape[f"sex_ratio_{year}"])
                    recruits = curve.unfished * tape.join(shares)
            elif year == config.years.first:  # Its recruits are among the starting numbers.
                multiple = tape.constant(0), 0
            places += [((recruits, group), multiple) for group in range(len(config.groups))]
        usual, multiplied = zip(*places, strict=True)
        return tape.gather(list(usual)) * tape.gather(list(multiplied))

    def starting_numbers(self, grid: Grid, reached: np.ndarray) -> tuple[list[Row], list[Row]]:
        """Each group's numbers, with none in a class that no recruit can reach, and their
        penalties. Each of the config's classes has one parameter, a log relative to R0."""
        population, numbers, every = self._config.population, [], []
        for group, own in zip(self._config.groups, reached, strict=True):
            classes = np.unique(grid.given_class[own])
            every.append(self._tape[[start_name(group.name, i) for i in classes.tolist()]])
            parts = (grid.given_class[:, None] == classes) & own[:, None]
            numbers.append((parts / parts.sum(axis=0)) @ (self.opening.unfished * every[-1].exp()))
        penalties = [roughness(logs, population.start_step_sd) for logs in every if logs.length > 1]
        if population.start_sd:
            logs = self._tape.join(every)
            scores = (logs - logs.sum() / logs.length) / population.start_sd
            penalties.append(0.5 * (scores * scores).sum())
        return numbers, penalties

    def _shares(self, tape: Tape, logit_shift: Row) -> list[Row]:
        """Each group's share of the recruits."""
        config = self._config
        of_sex = dict.fromkeys(config.biology.sex_names, tape.constant(1))
        if len(of_sex) == 2:
            usual = tape["male_share"]
            male = ((usual / (1 - usual)).log() + logit_shift).logistic()
            of_sex = {"female": 1 - male, "male": male}
        of_area: dict[str | None, Row] = {None: tape.constant(1)}
        if names := [name for name, area in config.areas.items() if area.recruit_share]:
            given = tape[[f"{name}_recruit_share" for name in names]]
            of_area = {name: (given / given.sum())[i] for i, name in enumerate(names)}
        return [
            of_sex[group.sex] * of_area.get(group.area, 0.0) * float(group.has_recruits)
            for group in config.groups
        ]

    def _season(self, tape: Tape, prefix: str) -> Row:
        population = self._config.population
        if population.recruitment_month is not None:
            arrival = self._config.years.position(population.recruitment_month)
            return tape.constant(np.arange(12) == arrival)

        def peak(mu: str) -> Row:
            angle = RADIANS_A_MONTH * (np.arange(1, 13) - tape[prefix + mu])
            heights = (tape[f"{prefix}kappa"] * angle.cos()).exp()
            return heights / heights.sum()

        if population.recruitment_peaks == 1:
            return peak("mu")
        share = tape[f"{prefix}first_peak_share"]
        return share * peak("mu") + (1 - share) * peak("second_mu")
