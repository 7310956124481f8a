"""The stock at equilibrium under a constant pattern of fishing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crabstock.errors import InputError
from crabstock.population.fishing import HEAVIEST_MONTH
from crabstock.population.history import History
from crabstock.population.kernel.batch import Outcome
from crabstock.population.stocks import Stocks

HEAVIEST_FOR_A_PROXY = 300.0
"""Instantaneous fishing goes on to thin lightly selected spawners after the rest are gone."""


def recent_f(history: History, years: int) -> np.ndarray:
    """(stocks,): the mean monthly fishing mortality of all directed fleets together."""
    recent = history.mean_mortality(slice(-years, None)) * history.stocks.is_directed
    if not recent.any():
        raise InputError(
            f"No directed fleet fished in the last {years} years, and economics, legal_size and "
            "procedures are all measured against recent fishing. Remove those sections, or raise "
            "reference_points.pattern_years to reach back to when the fishery was open."
        )
    return history.stocks.total_f(recent).mean(axis=1)


def pattern_span(history: History, years: int, last: int | None = None) -> slice:
    """The closing years or, if the fishery was closed in all of them, the last that it fished."""
    fished = np.flatnonzero(
        history.months.mortality[0][..., history.stocks.is_directed].any(axis=(1, 2))
    )
    if not len(fished):
        raise InputError(
            "No directed fleet ever caught anything, so there is no pattern of fishing for "
            "reference points. Check the harvest, and reference_points.bycatch_fleets."
        )
    span = history.closing(years, last)
    if ((fished >= span.start) & (fished < span.stop)).any():
        return span
    return history.closing(years, history.stocks.model.years.first + fished[-1])


def fishing_pattern(history: History, years: int, last: int | None = None) -> np.ndarray:
    """(stocks, 12, fleets): recent directed fishing mortality, scaled so its sum averages 1."""
    pattern = (
        history.mean_mortality(pattern_span(history, years, last)) * history.stocks.is_directed
    )
    return pattern / history.stocks.total_f(pattern).mean(axis=1)[:, None, None]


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

    def __init__(self, stocks: Stocks, pattern: np.ndarray, for_proxy: bool = False) -> None:
        self.pattern = np.broadcast_to(pattern, (len(stocks), *pattern.shape[-2:]))
        by_area = np.add.reduceat(self.pattern, stocks.model.first_fleet[:-1], axis=2)
        goes_on = for_proxy and stocks.model.is_instantaneous
        self.largest_f = (HEAVIEST_FOR_A_PROXY if goes_on else HEAVIEST_MONTH) / by_area.max(
            axis=(1, 2)
        )
        self._stocks = stocks

    def __len__(self) -> int:
        return len(self._stocks)

    @cached_property
    def on_grid(self) -> tuple[np.ndarray, list[Equilibrium]]:
        """F from zero to the largest, (points, stocks), and the equilibria there."""
        # Points just inside the ends tell a peak near an end from one at or beyond it.
        shares = np.concatenate([[0, 1e-6], np.geomspace(1e-3, 1, 9)[:-1], [0.99, 1]])
        grid = shares[:, None] * self.largest_f
        return grid, [self.at(f) for f in grid]

    def at(self, f: np.ndarray, rows: np.ndarray | None = None) -> Equilibrium:
        """Numbers are linear in recruitment when F is set, so the stock-recruit curve only scales
        the equilibrium under unfished recruitment."""
        rows = np.arange(len(self)) if rows is None else rows
        stocks = self._stocks.take(rows)
        fishing = np.reshape(f, (-1, 1, 1)) * self.pattern[rows]
        year = stocks.settle(fishing)
        recruits = stocks.sustained_share(stocks.last_spawning_kg)
        scaled = Outcome._make((part.T * recruits).T for part in year)._replace(
            mortality=year.mortality
        )
        spawning_ratio = recruits * stocks.last_spawning_kg / stocks.unfished_spawning_kg
        return Equilibrium(scaled, stocks.exploitable_ratio(scaled), spawning_ratio)
