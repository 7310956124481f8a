"""The stock's future under each harvest option."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from crabstock.advice.control_rule import share_of_target_f
from crabstock.advice.equilibrium import Equilibria, fishing_pattern, pattern_span
from crabstock.advice.future_recruitment import expected_deviations
from crabstock.advice.options import Option
from crabstock.advice.proxies import buffered_catches_kg, full_selection, limit_mortality, monthly_f
from crabstock.advice.status import Status
from crabstock.config.advice import ReferencePoints
from crabstock.errors import InputError
from crabstock.population.history import History
from crabstock.population.kernel.batch import Outcome

Tonnes = float | dict[str, float]
SHORT = 0.999
"""A year falls short if the stock supplies less than this share of the harvest set."""


class Projection(NamedTuple):
    """Arrays of (stocks, years)."""

    exploitable_ratio: np.ndarray
    status: np.ndarray
    harvest_t: np.ndarray
    short: np.ndarray


def catch_shares(history: History, years: int, last: int | None = None) -> np.ndarray:
    """(stocks, 12, fleets): how recent harvests were shared among months and fleets."""
    recent = history.months.harvest_kg[:, pattern_span(history, years, last)].sum(axis=1)
    recent = recent * history.stocks.is_directed
    return recent / recent.sum(axis=(1, 2), keepdims=True)


def at_constant_f(
    history: History, f: np.ndarray, pattern: np.ndarray, years: int
) -> Iterator[Outcome]:
    """The years ahead, with no random recruitment."""
    stocks = history.stocks.take()
    for deviation in expected_deviations(history, years).T:
        yield stocks.step_year(stocks.next_recruits(deviation), f[:, None, None] * pattern, True)


def set_catches(history: History, points: ReferencePoints, tonnes: Tonnes) -> np.ndarray:
    """(stocks, 12, fleets), in kg, shared among months and fleets as they recently were."""
    shares = catch_shares(history, points.pattern_years, points.pattern_last)
    if not isinstance(tonnes, dict):
        return 1000 * tonnes * shares
    catches_kg = np.zeros_like(shares)
    for name, own_t in ((name, own_t) for name, own_t in tonnes.items() if own_t):
        fleet = history.stocks.model.fleets.index(name)
        # A fleet that has lately been idle fishes in the months that it used to.
        season = shares[..., fleet]
        season = season if season.any() else history.months.harvest_kg[..., fleet].sum(axis=1)
        if not season.any():
            raise InputError(
                f"Config: projections gives the fleet {name} a harvest, but it never landed any, "
                "so it has no season. Remove it."
            )
        catches_kg[..., fleet] = 1000 * own_t * season / season.sum(axis=1, keepdims=True)
    return catches_kg


def project(
    history: History,
    points: ReferencePoints,
    f_target: np.ndarray,
    option: Option,
    deviations: np.ndarray,
    known_t: Mapping[int, Tonnes] = {},
) -> Projection:
    stocks, status = history.stocks.take(), Status(history, points)
    pattern = fishing_pattern(history, points.pattern_years, points.pattern_last)
    selection, level = full_selection(history), option.buffer * f_target
    if option.kind == "f":
        largest_f = Equilibria(stocks, pattern, for_proxy=True).largest_f
        level = monthly_f(np.full(len(stocks), option.f_per_year), pattern, selection, largest_f)
    ratios, statuses, harvests, shorts = [], [status.past[:, -1]], [], []
    for ahead, deviation in enumerate(deviations.T, stocks.model.years.last + 1):
        recruits, used = stocks.next_recruits(deviation), level
        tonnes = known_t[ahead] if ahead in known_t else option.harvest_in(ahead)
        if option.kind == "no_fishing" and ahead not in known_t:
            stocks.bycatch_f = 0 * stocks.bycatch_f
        follows_rule = tonnes is None and option.kind in ("control_rule", "recommended")
        if follows_rule and status.proxy_kg is not None:
            used = option.buffer * limit_mortality(
                stocks, recruits, f_target, pattern, selection, status.proxy_kg, points
            )
        elif follows_rule:
            used = level * share_of_target_f(statuses[-1], points)
        catches_kg = None if tonnes is None else set_catches(history, points, tonnes)
        if follows_rule and option.kind == "recommended":
            at_limit = stocks.take().step_year(recruits, used[:, None, None] * pattern, True)
            catches_kg = buffered_catches_kg(at_limit, stocks.is_directed, points.catch_buffer)
        fishing = used[:, None, None] * pattern if catches_kg is None else catches_kg
        year = stocks.step_year(recruits, fishing, by_mortality=catches_kg is None)
        ratios.append(stocks.exploitable_ratio(year))
        statuses.append(status.of(year))
        harvests.append(year.harvest_kg[..., stocks.is_directed].sum(axis=(1, 2)) / 1000)
        asked_kg = 0 if catches_kg is None else catches_kg.sum(axis=(1, 2))
        shorts.append(1000 * harvests[-1] < SHORT * asked_kg)
    return Projection(*map(np.column_stack, (ratios, statuses[1:], harvests, shorts)))
