"""The known stock behind the example's files."""

from dataclasses import dataclass

import numpy as np

from crabstock.config.stock import Years


@dataclass(frozen=True)
class Truth:
    """The true stock, month by month over `years`. Sexes are in `biology.sex_names` order."""

    years: Years
    harvest_kg: dict[str, np.ndarray]
    """By fleet: (months,). All sectors together."""
    index: dict[str, np.ndarray]
    """By index in the config: its expected value up to a constant, season included, (months,)."""
    selected: dict[str, np.ndarray]
    """By fleet or survey: numbers × selectivity, (months, sexes, size classes)."""
    exploitable_ratio: np.ndarray
    """(years,)"""
    spawning_ratio: np.ndarray
    """(years,)"""
