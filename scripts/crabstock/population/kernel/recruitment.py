"""How many crabs recruit, and when."""

import math

import numpy as np

from crabstock.population.kernel.arrays import ABSENT, Slots
from crabstock.population.kernel.compiled import step

RECRUIT_UNIT = 1e8
"""R0 = exp(γ) × RECRUIT_UNIT."""
RADIANS_A_MONTH = math.pi / 6.0


@step
def beverton_holt(spawning_ratio: float, inverse_compensation: float) -> float:
    """R / R0, with 1 / r = (1 − h) / 4h. Zero makes recruitment independent of spawners."""
    return spawning_ratio / (inverse_compensation + (1.0 - inverse_compensation) * spawning_ratio)


@step
def reverse_beverton_holt(
    spawning_ratio: float, inverse_compensation: float, log_recruits_bar: float
) -> tuple[float, float]:
    """The derivatives by the log of the spawning ratio, and by 1 / r."""
    scale = log_recruits_bar / (
        inverse_compensation + (1.0 - inverse_compensation) * spawning_ratio
    )
    return scale * inverse_compensation, scale * (spawning_ratio - 1.0)


@step
def inverse_compensation_of(slots: Slots, values: np.ndarray) -> float:
    """1 / r, where r = 1 + exp(ξ)."""
    return 0.0 if slots.xi == ABSENT else 1.0 / (1.0 + math.exp(values[slots.xi]))


@step
def peak_height(month: int, mu: float, kappa: float) -> float:
    return math.exp(kappa * math.cos(RADIANS_A_MONTH * (month + 1 - mu)))


@step
def peak_of(slots: Slots, values: np.ndarray, peak: int) -> tuple[int, float, float]:
    """The slot of a von Mises peak's μ, its share of the recruits, and the sum of its heights."""
    slot = slots.mu if peak == 0 else slots.second_mu
    share = 1.0 if slots.second_mu == ABSENT else values[slots.first_peak_share]
    heights = 0.0
    for month in range(12):
        heights += peak_height(month, values[slot], values[slots.kappa])
    return slot, share if peak == 0 else 1.0 - share, heights


@step
def count_peaks(slots: Slots) -> int:
    return int(slots.mu != ABSENT) + int(slots.second_mu != ABSENT)


@step
def draw_season(slots: Slots, values: np.ndarray, fixed: np.ndarray, season: np.ndarray) -> None:
    for month in range(12):
        season[month] = fixed[month]
    for peak in range(count_peaks(slots)):
        slot, share, heights = peak_of(slots, values, peak)
        for month in range(12):
            season[month] += share * peak_height(month, values[slot], values[slots.kappa]) / heights


@step
def reverse_draw_season(
    slots: Slots, values: np.ndarray, season_bar: np.ndarray, values_bar: np.ndarray
) -> None:
    for peak in range(count_peaks(slots)):
        slot, share, heights = peak_of(slots, values, peak)
        mu, kappa = values[slot], values[slots.kappa]
        share_bar = 0.0
        for month in range(12):
            share_bar += season_bar[month] * peak_height(month, mu, kappa) / heights
        if slots.second_mu != ABSENT:
            values_bar[slots.first_peak_share] += share_bar if peak == 0 else -share_bar
        for month in range(12):
            part = share * peak_height(month, mu, kappa) / heights
            log_height_bar = part * (season_bar[month] - share_bar)
            angle = RADIANS_A_MONTH * (month + 1 - mu)
            values_bar[slots.kappa] += log_height_bar * math.cos(angle)
            values_bar[slot] += log_height_bar * kappa * RADIANS_A_MONTH * math.sin(angle)


@step
def vertex(i: int, n: int) -> float:
    """a_i / a_n, where a_i = √(i / (2 (i + 1)))."""
    return math.sqrt(i * (n + 1) / (n * (i + 1)))


@step
def spread_deviations(zeta: np.ndarray, deviation: np.ndarray) -> None:
    """η = ζ e, which sums to zero. Row i of e has −a_i / i in columns 1…i, and then a_i."""
    n = len(deviation) - 1
    later = 0.0
    for i in range(n, 0, -1):
        part = zeta[i - 1] * vertex(i, n)
        deviation[i] = part - later
        later += part / i
    deviation[0] = -later


@step
def reverse_spread_deviations(deviation_bar: np.ndarray, zeta_bar: np.ndarray) -> None:
    n = len(deviation_bar) - 1
    earlier = 0.0
    for i in range(1, n + 1):
        earlier += deviation_bar[i - 1]
        zeta_bar[i - 1] += vertex(i, n) * (deviation_bar[i] - earlier / i)
