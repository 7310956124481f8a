"""The stock's future under each harvest option."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from crabstock.advice.control_rule import share_of_target_f
from crabstock.advice.equilibrium import fishing_pattern, pattern_span
from crabstock.advice.future_recruitment import expected_deviations
from crabstock.advice.proxies import full_selection, limit_mortality
from crabstock.advice.status import Status
from crabstock.config.advice import Projections, ReferencePoints
from crabstock.population.history import History
from crabstock.population.kernel.batch import Outcome

SHORT = 0.999
"""A year falls short if the stock supplies less than this share of the harvest set."""


@dataclass(frozen=True)
class Option:
    kind: Literal["constant_harvest", "target_f", "control_rule"]
    harvest_t: float = 0.0
    buffer: float = 1.0

    @property
    def label(self) -> str:
        if self.kind == "constant_harvest":
            return f"{self.harvest_t:,g} t a year"
        name = "Target F" if self.kind == "target_f" else "Control rule"
        return name if self.buffer == 1 else f"{name} × {self.buffer:g}"


class Projection(NamedTuple):
    """Arrays of (stocks, years)."""

    exploitable_ratio: np.ndarray
    status: np.ndarray
    harvest_t: np.ndarray
    short: np.ndarray


def harvest_options(settings: Projections) -> list[Option]:
    buffers = [1.0, *sorted(set(settings.buffers), reverse=True)]
    return [
        *(Option("constant_harvest", t) for t in sorted(set(settings.constant_harvests_t))),
        *(Option("target_f", buffer=buffer) for buffer in buffers),
        *(Option("control_rule", buffer=buffer) for buffer in buffers),
    ]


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


def project(
    history: History,
    points: ReferencePoints,
    f_target: np.ndarray,
    option: Option,
    deviations: np.ndarray,
) -> Projection:
    stocks, status = history.stocks.take(), Status(history, points)
    by_mortality = option.kind != "constant_harvest"
    if by_mortality:
        level = f_target
        pattern = fishing_pattern(history, points.pattern_years, points.pattern_last)
    else:
        level = np.full(len(stocks), 1000 * option.harvest_t)
        pattern = catch_shares(history, points.pattern_years, points.pattern_last)
    ratios, statuses, harvests = [], [status.past[:, -1]], []
    for deviation in deviations.T:
        recruits, used = stocks.next_recruits(deviation), level
        if option.kind == "control_rule" and status.proxy_kg is not None:
            used = limit_mortality(
                stocks, recruits, level, pattern, full_selection(history), status.proxy_kg, points
            )
        elif option.kind == "control_rule":
            used = level * share_of_target_f(statuses[-1], points)
        fishing = (option.buffer * used)[:, None, None] * pattern
        year = stocks.step_year(recruits, fishing, by_mortality)
        ratios.append(stocks.exploitable_ratio(year))
        statuses.append(status.of(year))
        harvests.append(year.harvest_kg[..., stocks.is_directed].sum(axis=(1, 2)) / 1000)
    ratio, judged, harvest_t = map(np.column_stack, (ratios, statuses[1:], harvests))
    return Projection(ratio, judged, harvest_t, harvest_t < SHORT * option.harvest_t)
