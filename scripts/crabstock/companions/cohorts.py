"""The mean and variance of each cohort's sizes, as functions of one vector of free parameters."""

from itertools import product

import numpy as np

from crabstock.companions.size_samples import SizeSamples
from crabstock.config.companions import SeasonalGrowth
from crabstock.population.seasonal_growth import growth_integral

KNOTS = np.array([0.3, 0.65, 1.0])
"""The quadratic variance is set by its values at these shares of the largest size."""
THROUGH_KNOTS = np.linalg.inv(np.vander(KNOTS))
SEASON_STARTS: dict[int, list[list[float]]] = {
    0: [[]],
    1: [[0.1], [1.5]],
    2: [[0, 0], [1, 1], [1, -1], [-1, 1], [-1, -1]],
}
"""Multiples of k, by the number of free seasonal terms."""
VARIANCE_BOUNDS = {
    "constant": [(0.0, 20.0)],
    "quadratic": [(-20.0, 20.0)] * 3,
    "ricker": [(-12.0, 3.0), (-3.0, 4.0), (-10.0, 12.0), (-3.0, 4.0)],
}


class Cohorts:
    """The vector holds log L∞, log k, the seasonal terms, each year's μ0, then the variance's.

    Sizes in it are shares of the largest, so that the same starts and steps suit any animal.
    """

    def __init__(
        self, samples: SizeSamples, settings: SeasonalGrowth, peak: float | None = None
    ) -> None:
        """`peak` ties the time of fastest growth, in years from 1 January."""
        self.settings, self.peak = settings, peak
        self.scale_mm = float(samples.size_mm.max())
        self.seasons, self._season = np.unique(samples.months["season"], return_inverse=True)
        self.first_times = samples.months.groupby("season")["time"].min().to_numpy()
        self._start = self.first_times[self._season, None]
        self._end = samples.months["time"].to_numpy()[:, None] + np.arange(settings.cohorts)
        # A narrower cohort could sit on one class midpoint and raise the likelihood without end.
        self._least_variance = (samples.class_width_mm / 2) ** 2
        season_bounds = [(-30.0, 30.0)] * 2 if peak is None else [(0.0, 30.0)]
        season_bounds = season_bounds if settings.seasonal else []
        self._terms = len(season_bounds)
        self._sizes = slice(2 + self._terms, 2 + self._terms + len(self.seasons))
        self.lower, self.upper = np.array(
            [
                (np.log(0.3), np.log(3.0)),
                (np.log(0.01), np.log(20.0)),
                *season_bounds,
                *[(0.0, 1.0)] * len(self.seasons),
                *VARIANCE_BOUNDS[settings.variance],
            ]
        ).T

    def curve(self, free: np.ndarray) -> tuple[float, float, float, float]:
        """L∞ in mm, k, θ1 and θ2."""
        terms = free[2 : 2 + self._terms] if self._terms else np.zeros(2)
        if self._terms and self.peak is not None:
            terms = terms * [np.cos(2 * np.pi * self.peak), np.sin(2 * np.pi * self.peak)]
        return np.exp(free[0]) * self.scale_mm, np.exp(free[1]), terms[0], terms[1]

    def first_sizes_mm(self, free: np.ndarray) -> np.ndarray:
        return free[self._sizes] * self.scale_mm

    def moments(self, free: np.ndarray) -> np.ndarray:
        """Means and variances, as (2, samples, cohorts)."""
        asymptote, k, cosine, sine = self.curve(free)
        z = growth_integral(k, cosine, sine, self._start, self._end)
        means = asymptote - (asymptote - self.first_sizes_mm(free)[self._season, None]) * np.exp(-z)
        return np.array([means, self.variance(free, means)])

    def variance(self, free: np.ndarray, mean_mm: np.ndarray) -> np.ndarray:
        terms, share = free[self._sizes.stop :], mean_mm / self.scale_mm
        if self.settings.variance == "ricker":
            a, b, c, d = np.exp(terms[0]) * self.scale_mm, np.exp(terms[1]), *terms[2:]
            variance = a * mean_mm * np.exp(-b * share) + np.exp(-c * np.expm1(-np.exp(d) * share))
        else:
            polynomial = THROUGH_KNOTS @ terms if len(terms) > 1 else terms
            variance = np.polyval(polynomial, share) * (self.scale_mm / 10) ** 2
        return np.maximum(variance, self._least_variance)

    def starts(self, samples: SizeSamples) -> list[np.ndarray]:
        """A spread of starting points, since a mixture's likelihood has several peaks."""
        spread = max(0.5, 2 * self._least_variance / (self.scale_mm / 10) ** 2)
        variance = {
            "constant": [spread],
            "quadratic": [spread] * 3,
            "ricker": [-4.0, 0.5, np.log(spread * (self.scale_mm / 10) ** 2), 1.5],
        }[self.settings.variance]
        firsts = np.unique(self._season, return_index=True)[1]
        starts = []
        for asymptote, k, terms, quantile in product(
            (0.85, 1.1), (0.5, 1.5), SEASON_STARTS[self._terms], (0.1, 0.4)
        ):
            sizes = [_quantile(samples, first, quantile) / self.scale_mm for first in firsts]
            free = [np.log(asymptote), np.log(k), *np.multiply(terms, k), *sizes, *variance]
            starts.append(np.clip(free, self.lower, self.upper))
        return starts


def _quantile(samples: SizeSamples, sample: int, share: float) -> float:
    own = samples.sample == sample
    below = np.cumsum(samples.count[own])
    return float(samples.size_mm[own][np.searchsorted(below, share * below[-1])])
