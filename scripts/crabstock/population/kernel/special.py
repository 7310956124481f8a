"""The special functions that growth needs, with their slopes."""

import math

import numpy as np

from crabstock.population.kernel.compiled import stage, step

TURN = 2.0 * math.pi


@step
def digamma(x: float) -> float:
    """By the recurrence, up to where the asymptotic series is exact to rounding."""
    shifted = 0.0
    while 0.0 < x < 12.0:
        shifted, x = shifted + 1.0 / x, x + 1.0
    r = 1.0 / (x * x)
    series = r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))))
    return math.log(x) - 0.5 / x - series - shifted


@stage
def gamma_share(shape: float, x: float, with_slopes: bool) -> tuple[float, float, float]:
    """P(shape, x) = Σ_n x^(shape + n) e^−x / Γ(shape + n + 1), and its slopes by both."""
    log_x = math.log(x)
    term = math.exp(shape * log_x - x - math.lgamma(shape + 1.0))
    if not term > 1e-20:
        return 1.0 if x > shape else 0.0, 0.0, 0.0
    share, by_shape, by_x = 0.0, 0.0, term * shape / x
    term_slope = log_x - digamma(shape + 1.0) if with_slopes else 0.0
    while term > 1e-17 * share:
        share, by_shape, shape = share + term, by_shape + term * term_slope, shape + 1.0
        inverse = 1.0 / shape
        term, term_slope = term * (x * inverse), term_slope - inverse
    return share, by_shape, by_x


@stage
def growing_season(rate: np.ndarray, start: float) -> tuple[float, float, float]:
    """The integrals of 1, cos 2πt and sin 2πt over the part of a month in which the rate
    k + θ1 cos 2πt + θ2 sin 2πt is above zero. They are the slopes of that rate's integral."""
    amplitude, angle = math.hypot(rate[1], rate[2]), math.atan2(rate[2], rate[1])
    reach = 0.5 if amplitude <= rate[0] else math.acos(-rate[0] / amplitude) / TURN
    length, even, odd = 0.0, 0.0, 0.0
    for sign, time in ((-1.0, start), (1.0, start + 1 / 12)):
        years = math.floor(time - angle / TURN + 0.5)
        past_peak = min(max(time - angle / TURN - years, -reach), reach)
        length += sign * (2.0 * years * reach + past_peak)
        even += sign * (2.0 * years * math.sin(TURN * reach) + math.sin(TURN * past_peak)) / TURN
        odd -= sign * math.cos(TURN * past_peak) / TURN
    cos, sin = math.cos(angle), math.sin(angle)
    return length, even * cos - odd * sin, even * sin + odd * cos
