"""Survival by cohort from age samples that need be random only within a size.

Counts have a leading axis of data sets, so that many bootstrap resamples are fitted at once.

Each update multiplies a survival by the observed ratio of older cohorts to its own, over the fitted
ratio. Unlike the source's, updates after the first are shortened, which steadies them and leaves
the solution unchanged. Sizes are grouped in fifths of `sd_mm`.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from crabstock.companions.age_samples import AgeSamples

TRACE = 1e-9
"""Animals added to every year and age, so that an empty cohort never divides by zero."""
TOLERANCE = 1e-6
"""The fit has converged when no cohort's fitted count is further than this share from its own."""
MOST_UPDATES = 5000


@dataclass(frozen=True)
class SurvivalFit:
    survival: np.ndarray
    """(data sets, pairs of cohorts), oldest first."""
    fitted: np.ndarray
    """(data sets, years, ages)."""
    converged: np.ndarray


def fit_survival(
    samples: AgeSamples,
    counts: np.ndarray,
    updates: int = MOST_UPDATES,
    tolerance: float = TOLERANCE,
) -> SurvivalFit:
    """The estimates from `counts` (data sets, years, sizes, ages) after at most so many updates."""
    young, by_size, observed = samples.young, counts.sum(axis=3), counts.sum(axis=2) + TRACE
    if samples.is_single:
        return _fit_constant(samples, by_size, observed, updates, tolerance)
    # Row (year, age) marks the survival that links that age to the next older one.
    links = np.eye(len(samples.survival_years))[samples.cohort[:, :-1].ravel() - 1]
    members = np.eye(len(samples.survival_years) + 1)[samples.cohort.ravel()]

    def summed(values: np.ndarray, marks: np.ndarray = links) -> np.ndarray:
        return values.reshape(len(values), -1) @ marks

    def older_over_own(values: np.ndarray) -> np.ndarray:
        older = np.cumsum(values[:, :, :young:-1], axis=2)[:, :, ::-1]
        return summed(older) / summed(values[:, :, young:], members)[:, 1:]

    def totals(values: np.ndarray) -> np.ndarray:
        free = values[:, :, :young].reshape(len(values), -1)
        return np.hstack([free, summed(values[:, :, young:], members)])

    blocks = partial(_blocks, young=young)

    survival = summed(observed[:, :, young + 1 :]) / summed(observed[:, :, young:-1])
    weights, wanted = blocks(observed), (older_over_own(observed), totals(observed))
    for update in range(updates + 1):
        fitted = _fitted(samples, by_size, weights, survival)
        converged = (np.abs(totals(fitted) - wanted[1]) < tolerance * (1 + wanted[1])).all(axis=1)
        if update == updates or converged.all():
            break
        ratio = wanted[0] / older_over_own(fitted)
        # Neighbouring survivals correct the same misfit, so whole steps can swing for ever.
        survival = survival * (ratio if update == 0 else np.clip(ratio, 0.25, 4) ** 0.7)
        weights = weights * blocks(observed) / blocks(fitted)
        weights /= weights.sum(axis=2, keepdims=True)
    return SurvivalFit(survival, fitted, converged)


def _blocks(values: np.ndarray, young: int) -> np.ndarray:
    """Each young age, then all the recruited ones together."""
    return np.add.reduceat(values, np.arange(young + 1), axis=2)


def _fit_constant(
    samples: AgeSamples, by_size: np.ndarray, observed: np.ndarray, updates: int, tolerance: float
) -> SurvivalFit:
    """The plain catch curve. The likelihood is highest where the mean recruited age is matched."""
    young, ages = samples.young, np.arange(len(samples.ages) - samples.young)
    survival, weights = np.full((len(observed), 1), 0.5), _blocks(observed, young)
    wanted = observed[:, :, young:] @ ages
    for _ in range(updates + 1):
        fitted = _fitted(samples, by_size, weights, survival * np.ones(len(ages) - 1))
        found, shares = (
            fitted[:, :, young:] @ ages,
            _blocks(observed, young) / _blocks(fitted, young),
        )
        ratio = wanted / (found * shares[:, :, -1])
        converged = (np.abs(ratio[:, 0] - 1) < tolerance) & (np.abs(shares - 1) < tolerance).all(
            axis=(1, 2)
        )
        if converged.all():
            break
        # The mean's elasticity to survival is the ages' variance over their mean.
        curve = survival**ages / (survival**ages).sum(axis=1, keepdims=True)
        elasticity = np.maximum(curve @ ages**2 / (curve @ ages) - curve @ ages, 1)
        survival = survival * np.clip(ratio, 0.25, 4) ** (1 / elasticity[:, None])
        weights = weights * shares
        weights /= weights.sum(axis=2, keepdims=True)
    return SurvivalFit(survival, fitted, converged)


def _fitted(
    samples: AgeSamples, by_size: np.ndarray, weights: np.ndarray, survival: np.ndarray
) -> np.ndarray:
    """The sum over animals of the chance of each age, given the animal's size."""
    curve = np.cumprod(survival[:, samples.cohort[:, :-1] - 1], axis=2)
    curve = np.concatenate([np.ones_like(curve[:, :, :1]), curve], axis=2)
    recruited = weights[:, :, -1:] * curve / curve.sum(axis=2, keepdims=True)
    shares = np.concatenate([weights[:, :, :-1], recruited], axis=2)
    return shares * ((by_size / (shares @ samples.density.T)) @ samples.density)


def resampled(samples: AgeSamples, rng: np.random.Generator, data_sets: int) -> np.ndarray:
    """Animals drawn with replacement within each year."""
    years = [
        rng.multinomial(round(year.sum()), year.ravel() / year.sum(), data_sets)
        for year in samples.counts
    ]
    return np.stack(years, axis=1).reshape(data_sets, *samples.counts.shape).astype(float)
