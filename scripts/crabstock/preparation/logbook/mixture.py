"""Gaussian mixtures of one variable, fitted by EM to many sets of bin counts at once.

A batch of mixtures is an array of shape (sets, 3, components), holding each component's weight,
mean and standard deviation.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

BIN_WIDTH = 0.02
# Ratios of rounded catches pile up on a few values, and a component could collapse onto one.
MIN_SD = 0.1
MIN_WEIGHT = 1e-9
LOG_LIKELIHOOD_TOLERANCE = 1e-5
MAX_CYCLES = 500
START_QUANTILES = (0.03, 0.2, 0.4, 0.6, 0.8, 0.97)
SETS_PER_BATCH = 100


@dataclass(frozen=True)
class Mixture:
    """A fitted mixture, with its components sorted by mean."""

    weights: np.ndarray
    means: np.ndarray
    sds: np.ndarray
    log_likelihood: float
    converged: bool

    @property
    def aic(self) -> float:
        return 2 * (3 * len(self.means) - 1) - 2 * self.log_likelihood

    @property
    def as_batch(self) -> np.ndarray:
        return np.array([[self.weights, self.means, self.sds]])


def fit_mixture(values: np.ndarray, components: int) -> Mixture:
    """The best of the fits from a fixed spread of starts. Its likelihood is of unbinned values."""
    values = np.sort(values)
    points, counts = _bin(values)
    means = np.array(list(combinations(np.quantile(values, START_QUANTILES), components)))
    sd = max(values.std() / components, MIN_SD)
    starts = np.stack([np.full_like(means, 1 / components), means, np.full_like(means, sd)], axis=1)
    fits, log_likelihoods, converged = _climb(starts, points, np.tile(counts, (len(starts), 1)))
    best = int(np.argmax(log_likelihoods))
    _, log_likelihood = _em_step(fits[[best]], values, np.ones((1, len(values))))
    weights, means, sds = fits[best]
    return Mixture(weights, means, sds, float(log_likelihood[0]), bool(converged[best]))


def bootstrap_mixture(
    values: np.ndarray, mixture: Mixture, resamples: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """A batch of refits to resampled values, and whether each converged."""
    points, counts = _bin(np.sort(values))
    resampled = rng.multinomial(len(values), counts / len(values), size=resamples)
    fits, converged = np.repeat(mixture.as_batch, resamples, axis=0), np.ones(resamples, bool)
    for first in range(0, resamples, SETS_PER_BATCH):
        batch = slice(first, first + SETS_PER_BATCH)
        fits[batch], _, converged[batch] = _climb(fits[batch], points, resampled[batch])
    return fits, converged


def top_boundary(mixtures: np.ndarray) -> np.ndarray:
    """Where, between their means, the top two components are equally probable. NaN if nowhere."""
    weights, means, sds = mixtures[:, :, -2:].transpose(1, 0, 2)

    def top_is_likelier(value: np.ndarray) -> np.ndarray:
        log_density = np.log(weights / sds) - ((value[:, None] - means) / sds) ** 2 / 2
        return log_density[:, 1] > log_density[:, 0]

    # Between the means one density falls and the other rises, so they cross at most once.
    low, high = means.T
    crosses = top_is_likelier(high) & ~top_is_likelier(low)
    for _ in range(50):
        middle = (low + high) / 2
        above = top_is_likelier(middle)
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return np.where(crosses, low, np.nan)


def _bin(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and count of each occupied bin."""
    _, place, counts = np.unique(values // BIN_WIDTH, return_inverse=True, return_counts=True)
    return np.bincount(place, values) / counts, counts


def _climb(
    starts: np.ndarray, points: np.ndarray, counts: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each set's fit, log-likelihood and convergence.

    Plain EM crawls when components overlap, so each cycle extrapolates from two steps (SQUAREM)
    and falls back on the second if that lowers the likelihood.
    """
    fits = starts.copy()
    log_likelihoods = np.full(len(fits), -np.inf)
    longest = np.full(len(fits), 4.0)
    active = np.arange(len(fits))
    for _ in range(MAX_CYCLES):
        current, weights = fits[active], counts[active]
        first, before = _em_step(current, points, weights)
        second, after = _em_step(first, points, weights)
        step, bend = first - current, second - 2 * first + current
        ratio = (step**2).sum(axis=(1, 2)) / np.maximum((bend**2).sum(axis=(1, 2)), 1e-300)
        length = np.clip(np.sqrt(ratio), 1, longest[active])[:, None, None]
        leap = _valid(current + 2 * length * step + length**2 * bend)
        third, after_leap = _em_step(leap, points, weights)
        better = after_leap >= after
        fits[active] = np.where(better[:, None, None], third, second)
        longest[active] = np.clip(longest[active] * np.where(better, 2, 0.25), 2, 1e4)
        moving = before - log_likelihoods[active] > LOG_LIKELIHOOD_TOLERANCE
        log_likelihoods[active] = before
        active = active[moving]
        if not active.size:
            break
    by_mean = np.argsort(fits[:, [1]], axis=2)
    converged = ~np.isin(np.arange(len(fits)), active)
    return np.take_along_axis(fits, by_mean, axis=2), log_likelihoods, converged


def _em_step(
    mixtures: np.ndarray, points: np.ndarray, counts: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The next mixtures, and the log-likelihoods of those given."""
    weights, means, sds = mixtures.transpose(1, 0, 2)
    # A normal log density is a quadratic, so both halves of the step are matrix products.
    powers = np.array([np.ones_like(points), points, points**2])
    constant = np.log(weights / (sds * np.sqrt(2 * np.pi))) - (means / sds) ** 2 / 2
    log_density = np.stack([constant, means / sds**2, -0.5 / sds**2], axis=2) @ powers
    peak = log_density.max(axis=1)
    density = np.exp(np.maximum(log_density - peak[:, None], -100))
    total = density.sum(axis=1)
    size, sums, squares = ((density * (counts / total)[:, None]) @ powers.T).transpose(2, 0, 1)
    means = sums / size
    sds = np.sqrt(np.maximum(squares / size - means**2, 0))
    following = np.stack([size / size.sum(axis=1, keepdims=True), means, sds], axis=1)
    return _valid(following), (counts * (np.log(total) + peak)).sum(axis=1)


def _valid(mixtures: np.ndarray) -> np.ndarray:
    weights = np.maximum(mixtures[:, 0], MIN_WEIGHT)
    weights /= weights.sum(axis=1, keepdims=True)
    return np.stack([weights, mixtures[:, 1], np.maximum(mixtures[:, 2], MIN_SD)], axis=1)
