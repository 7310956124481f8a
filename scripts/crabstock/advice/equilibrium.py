"""The stock at equilibrium under a constant pattern of fishing."""

from dataclasses import dataclass

import numpy as np

from crabstock.errors import InputError
from crabstock.population.kernel.batch import Outcome
from crabstock.population.stocks import History, Stocks

TOLERANCE = 1e-9
MAX_YEARS = 5000
HEAVIEST_MONTH = 3.0
"""Searches stop at the F that gives this total mortality (a 95% harvest) in the heaviest month."""


def _recent(history: History, years: int) -> np.ndarray:
    return -np.log1p(-history.months.rate[:, -years:]).mean(axis=1)


def recent_f(history: History, years: int) -> np.ndarray:
    """(stocks,): the mean monthly fishing mortality of all fleets together."""
    return _recent(history, years).sum(axis=2).mean(axis=1)


def fishing_pattern(history: History, years: int) -> np.ndarray:
    """(stocks, 12, fleets): recent fishing mortality, scaled so the fleets' sum averages 1."""
    pattern = _recent(history, years)
    mean = recent_f(history, years)
    if not (mean > 0).all():
        raise InputError(
            f"Nothing was caught in the last {years} years, so they give no pattern of fishing "
            "for reference points. Raise reference_points.pattern_years."
        )
    return pattern / mean[:, None, None]


@dataclass(frozen=True)
class Equilibrium:
    """A year at equilibrium, for each stock."""

    months: Outcome
    exploitable_ratio: np.ndarray
    spawning_ratio: np.ndarray

    @property
    def harvest_t(self) -> np.ndarray:
        return self.months.harvest_kg.sum(axis=(1, 2)) / 1000


class Equilibria:
    """Equilibria of some stocks at any mean monthly F."""

    def __init__(self, stocks: Stocks, pattern: np.ndarray) -> None:
        self.pattern = np.broadcast_to(pattern, (len(stocks), *pattern.shape[-2:]))
        self.largest_f = HEAVIEST_MONTH / self.pattern.sum(axis=2).max(axis=1)
        self._stocks = stocks.take()
        self._stocks.numbers = stocks.unfished_numbers.copy()

    def __len__(self) -> int:
        return len(self._stocks)

    def at(self, f: np.ndarray, rows: np.ndarray | None = None) -> Equilibrium:
        """Step with unfished recruitment until nothing changes. Numbers are linear in recruitment
        when F is set, so the stock-recruit curve then only scales the result."""
        rows = np.arange(len(self)) if rows is None else rows
        stocks = self._stocks.take(rows)
        fishing = np.reshape(f, (-1, 1, 1)) * self.pattern[rows]
        for _ in range(MAX_YEARS):
            before = stocks.numbers.copy()
            year = stocks.step_year(stocks.unfished_recruits, fishing, by_mortality=True)
            change = np.abs(stocks.numbers - before).sum(axis=(1, 2))
            if (change <= TOLERANCE * before.sum(axis=(1, 2))).all():
                break
        else:
            raise RuntimeError("The stock did not settle to an equilibrium.")
        self._stocks.numbers[rows] = stocks.numbers  # the next search starts from here

        per_recruit = np.maximum(stocks.last_spawning_kg / stocks.unfished_spawning_kg, 1e-300)
        inverse = stocks.inverse_compensation
        recruits = np.maximum(1 - inverse / per_recruit, 0) / (1 - inverse)
        scaled = Outcome._make((part.T * recruits).T for part in year)._replace(rate=year.rate)
        return Equilibrium(scaled, stocks.exploitable_ratio(scaled), per_recruit * recruits)
