"""How many crabs recruit, when and to which group, and the numbers that the stock starts with."""

import math

import numpy as np
import pandas as pd

from crabstock.config.default_parameters import start_name
from crabstock.config.scales import RECRUIT_UNIT
from crabstock.config.settings import ModelSettings
from crabstock.population.curves import roughness
from crabstock.population.tape import Row, Tape

RADIANS_A_MONTH = math.pi / 6.0


class Recruitment:
    """Rows of a tape. Those by year cover `config.recruited_years`."""

    def __init__(self, tape: Tape, config: ModelSettings, covariate: pd.DataFrame | None) -> None:
        self._tape, self._config = tape, config
        population, years = config.population, config.recruited_years
        self.unfished = RECRUIT_UNIT * tape["gamma"].exp()
        self.by_group = self.unfished * tape.join(self._shares(tape.constant(0)))
        self.inverse_compensation = (
            1 / (1 + tape["xi"].exp())
            if population.recruitment == "beverton_holt"
            else tape.constant(0)
        )
        self.season = self._season()
        zetas = tape[[f"zeta_{i}" for i in range(1, len(years))]]
        self.deviation = deviation_basis(len(years)) @ zetas
        squares = (self.deviation * self.deviation).sum()
        least, most = config.likelihood.recruitment_sd_range
        self.variance = (squares / len(years)).clip(least**2, most**2)
        self.penalty = 0.5 * (len(years) * self.variance.log() + squares / self.variance)
        """n (log σ + ½ (σ̂ / σ)²), where σ is σ̂ clamped to its range."""
        self.covariate_effect = tape.constant(np.zeros(len(years)))
        if covariate is not None and population.recruitment_covariate:
            # The log of last year's value, centred so that R0 is for a typical year.
            # A hindcast marks the years that its fit had not seen.
            rows = covariate.set_index("fishing_year").loc[[year - 1 for year in years]]
            logs = np.log(rows["value"].to_numpy(float))
            typical = rows["is_seen"].to_numpy(bool) if "is_seen" in rows else slice(None)
            self.covariate_effect = tape["recruitment_covariate"] * (logs - logs[typical].mean())

    def scale(self, fishing_years: range) -> Row:
        """(years, groups): the recruits that unfished spawners would give."""
        tape, config, years = self._tape, self._config, self._config.recruited_years
        shift = tape[
            [f"sex_ratio_{year}" if config.population.sex_ratio_sd else 0.0 for year in years]
        ]
        totals = self.unfished * (self.deviation + self.covariate_effect).exp()
        estimated = [totals * share for share in self._shares(shift)]
        places = []
        for year in fishing_years:
            for group, recruits in enumerate(estimated):
                if year in years:
                    places.append((recruits, year - years.start))
                elif year == config.years.first:  # Its recruits are among the starting numbers.
                    places.append((tape.constant(0), 0))
                else:
                    places.append((self.by_group, group))
        return tape.gather(places)

    def starting_numbers(self, group: str, reached: np.ndarray) -> tuple[Row, Row]:
        """The numbers, with none in a class that no recruit can reach, and their roughness."""
        logs = self._tape[[start_name(group, i) for i in np.flatnonzero(reached).tolist()]]
        numbers = np.eye(len(reached))[:, reached] @ (self.unfished * logs.exp())
        if logs.length == 1:
            return numbers, self._tape.constant(0)
        return numbers, roughness(logs, self._config.population.start_step_sd)

    def _shares(self, logit_shift: Row) -> list[Row]:
        """Each group's share of the recruits."""
        if len(self._config.biology.sexes) == 1:
            return [self._tape.constant(1)]
        usual = self._tape["male_share"]
        male = ((usual / (1 - usual)).log() + logit_shift).logistic()
        return [1 - male, male]

    def _season(self) -> Row:
        population, tape = self._config.population, self._tape
        if population.recruitment_month is not None:
            arrival = self._config.years.position(population.recruitment_month)
            return tape.constant(np.arange(12) == arrival)

        def peak(mu: str) -> Row:
            angle = RADIANS_A_MONTH * (np.arange(1, 13) - tape[mu])
            heights = (tape["kappa"] * angle.cos()).exp()
            return heights / heights.sum()

        if population.recruitment_peaks == 1:
            return peak("mu")
        share = tape["first_peak_share"]
        return share * peak("mu") + (1 - share) * peak("second_mu")


def deviation_basis(years: int) -> np.ndarray:
    """(years, years − 1): orthogonal columns that each sum to zero, so that η = basis × ζ does.

    Column i has −a_i / i in its first i rows, and then a_i, where a_i ∝ √(i / (i + 1)).
    """
    i = np.arange(1, years)
    a = np.sqrt(i * years / ((years - 1) * (i + 1)))
    return np.eye(years, years - 1, -1) * a - np.tri(years - 1, years).T * a / i
