"""Proxies for MSY, and the overfishing limit, for a stock with no usable stock-recruit curve."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize.elementwise import find_root

from crabstock.advice.control_rule import ramp
from crabstock.advice.equilibrium import Equilibria, fishing_pattern
from crabstock.advice.future_recruitment import expected_deviations
from crabstock.advice.search import f_at_ratio
from crabstock.config.advice import ReferencePoints
from crabstock.population.history import History
from crabstock.population.kernel.batch import Outcome
from crabstock.population.stocks import Stocks


def proxy_points(history: History, settings: ReferencePoints) -> dict[str, np.ndarray]:
    """The proxies, and next year's limit. `f_target` is the F proxy as a mean monthly F."""
    pattern = fishing_pattern(history, settings.pattern_years, settings.pattern_last)
    selection = full_selection(history)
    if settings.proxy == "spawner_per_recruit":
        equilibria = Equilibria(_with_constant_recruits(history), pattern, for_proxy=True)
        f = f_at_ratio(equilibria, settings.spawner_share, "spawning_ratio")
    else:
        equilibria = Equilibria(history.stocks, pattern, for_proxy=True)
        base = history.values[:, history.stocks.model.slot_of["natural_mortality"]]
        monthly = base if settings.mortality == "base" else history.spawners_mortality
        per_year = settings.mortality_multiple * 12 * monthly
        f = monthly_f(per_year, pattern, selection, equilibria.largest_f)
    stocks, proxy_kg = history.stocks.take(), biomass_proxy_kg(history, settings)
    recruits = stocks.next_recruits(expected_deviations(history, 1)[:, 0])
    limit_f = limit_mortality(stocks, recruits, f, pattern, selection, proxy_kg, settings)
    year = stocks.step_year(recruits, limit_f[:, None, None] * pattern, by_mortality=True)
    limit_t = year.fleet_removed_kg.sum(axis=(1, 2)) / 1000
    landed_kg = buffered_catches_kg(year, stocks.is_directed, settings.catch_buffer)
    return {
        "spawning_biomass_t": history.spawning_kg[:, -1] / 1000,
        "biomass_proxy_t": proxy_kg / 1000,
        "threshold_t": settings.threshold * proxy_kg / 1000,
        "biomass_over_proxy": history.spawning_kg[:, -1] / proxy_kg,
        "projected_biomass_over_proxy": year.spawning_kg.sum(axis=1) / proxy_kg,
        "f_proxy_per_year": f_per_year(f, pattern, selection),
        "f_limit_per_year": f_per_year(limit_f, pattern, selection),
        "f_target": f,
        "overfishing_limit_t": limit_t,
        "acceptable_catch_t": settings.catch_buffer * limit_t,
        "recommended_harvest_t": landed_kg.sum(axis=(1, 2)) / 1000,
        "target_in_range": f < equilibria.largest_f,
    }


def buffered_catches_kg(at_limit: Outcome, is_directed: np.ndarray, buffer: float) -> np.ndarray:
    """(stocks, 12, fleets): the landings within the acceptable catch. Bycatch goes on regardless,
    so the whole buffer comes off the directed fleets."""
    dead_kg = at_limit.fleet_removed_kg.sum(axis=1)
    directed_kg = dead_kg[:, is_directed].sum(axis=1)
    left_kg = np.maximum(directed_kg - (1 - buffer) * dead_kg.sum(axis=1), 0)
    share = left_kg / np.maximum(directed_kg, 1e-300)
    return share[:, None, None] * at_limit.harvest_kg * is_directed


class Selection(NamedTuple):
    """What turns a mean monthly F into a year's F on fully selected crabs."""

    highest: np.ndarray
    """(stocks, fleets): each fleet's highest selectivity."""
    weights: np.ndarray
    """(stocks, fleets): its weight in the stock's F."""
    is_instantaneous: bool

    def take(self, rows: np.ndarray) -> Self:
        return self._replace(highest=self.highest[rows], weights=self.weights[rows])


def full_selection(history: History) -> Selection:
    stocks = history.stocks
    return Selection(history.full_selection, stocks.f_weights, stocks.model.is_instantaneous)


def f_per_year(f: np.ndarray, pattern: np.ndarray, selection: Selection) -> np.ndarray:
    """The year's F on fully selected crabs, at a mean monthly F.

    Where selectivity multiplies a fraction, this is not proportional to F unless it peaks at 1.
    """
    monthly, highest = f[:, None, None] * pattern, selection.highest[:, None]
    if selection.is_instantaneous:
        monthly = monthly * highest
    else:
        monthly = -np.log(np.maximum(1 + np.expm1(-monthly) * highest, 1e-300))
    return (monthly * selection.weights[:, None]).sum(axis=(1, 2))


def monthly_f(
    per_year: np.ndarray, pattern: np.ndarray, selection: Selection, largest_f: np.ndarray
) -> np.ndarray:
    """The inverse of `f_per_year`, or the largest F if that is too little."""

    def excess(f: np.ndarray, rows: np.ndarray) -> np.ndarray:
        rows = rows.astype(int)
        return f_per_year(f, pattern[rows], selection.take(rows)) - per_year[rows]

    found = find_root(excess, (0 * largest_f, largest_f), args=(np.arange(len(per_year)),))
    return np.where(found.success, found.x, largest_f)


def biomass_proxy_kg(history: History, settings: ReferencePoints) -> np.ndarray:
    if settings.proxy == "spawner_per_recruit":
        return settings.spawner_share * _with_constant_recruits(history).unfished_spawning_kg
    assert settings.years
    years = np.array(history.stocks.model.years.all)
    chosen = (years >= settings.years[0]) & (years <= settings.years[1])
    return history.spawning_kg[:, chosen].mean(axis=1)


def limit_mortality(
    stocks: Stocks,
    recruits: np.ndarray,
    proxy_f: np.ndarray,
    pattern: np.ndarray,
    selection: Selection,
    proxy_kg: np.ndarray,
    settings: ReferencePoints,
) -> np.ndarray:
    """The F that the control rule gives for the spawning biomass that this F itself leaves."""

    def status(share: np.ndarray, rows: np.ndarray) -> np.ndarray:
        fishing = (share * proxy_f[rows])[:, None, None] * pattern[rows]
        year = stocks.take(rows).step_year(recruits[rows], fishing, by_mortality=True)
        return year.spawning_kg.sum(axis=1) / proxy_kg[rows]

    def excess(share: np.ndarray, rows: np.ndarray) -> np.ndarray:
        rows = rows.astype(int)
        used = f_per_year(share * proxy_f[rows], pattern[rows], selection.take(rows))
        return used / proxy_per_year[rows] - ramp(status(share, rows), settings.alpha, 1.0)

    proxy_per_year = f_per_year(proxy_f, pattern, selection)
    rows, share = np.arange(len(stocks)), np.ones(len(stocks))
    rows = rows[(status(share, rows) < 1) & (proxy_f > 0)]
    if len(rows):
        share[rows] = 0
        rows = rows[status(share[rows], rows) > settings.beta]
    if len(rows):
        ends = share[rows], share[rows] + 1
        share[rows] = find_root(excess, ends, args=(rows,), tolerances={"fatol": 1e-7}).x
    return share * proxy_f


def _with_constant_recruits(history: History) -> Stocks:
    """Stocks that get the reference years' mean recruits whatever their spawners."""
    stocks = replace(
        history.stocks.take(),
        curve_recruits=history.reference_recruits,
        inverse_compensation=np.zeros(len(history.stocks)),
    )
    bycatch_f, stocks.bycatch_f = stocks.bycatch_f, np.full_like(stocks.bycatch_f, np.nan)
    stocks.unfished_spawning_kg = stocks.settle(np.zeros(1)).spawning_kg.sum(axis=1)
    stocks.bycatch_f = bycatch_f
    return stocks
