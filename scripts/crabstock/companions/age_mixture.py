"""Catch-curve models 1 and 2: unaged animals are shared among ages until the shares settle.

Every array has a leading axis of data sets, so that many resamples are fitted at once.

Model 1 multiplies the variance of size by 1 + φ (age − 1), and reports φ as `variance_rise`. Unaged
sizes are grouped in fifths of a standard deviation.
"""

from dataclasses import dataclass

import numpy as np

from crabstock.companions.age_samples import AgeSamples
from crabstock.companions.catch_curve import MOST_UPDATES, TRACE, SurvivalFit
from crabstock.companions.partly_aged import PartlyAged, Tallies
from crabstock.companions.size_at_age import Growth, first_growth, next_growth

TOLERANCE = 1e-8
"""The fit has settled when a pass moves no age's share, nor its mean size in SDs, by this much."""


@dataclass(frozen=True)
class MixtureFit(SurvivalFit):
    """`survival` is by year in model 1. `fitted` ends with any group that is too old."""

    numbers: np.ndarray
    """(years, groups): the aged animals, and each group's share of the others."""
    growth: Growth | None
    size_sums: np.ndarray
    """(groups, 3): the sums of 1, size and size² over those animals."""


def fit_mixture(
    samples: PartlyAged, tallies: Tallies, index: np.ndarray | None, tolerance: float = TOLERANCE
) -> MixtureFit:
    """Model 1 with an `index` (data sets, years) of numbers, and model 2 without."""
    ages = len(samples.aged.ages)
    numbers, sums, growth = tallies.aged + TRACE, tallies.size_sums, None
    survival, shares = _catch_curve(samples.aged, numbers, index)
    change = np.zeros(len(numbers))
    if samples.spread_mm is not None:
        otoliths = tallies.otolith_sums if samples.otolith_exponent else None
        growth = first_growth(sums[:, :ages], otoliths)
        # A share that started at zero could never grow.
        shares = _catch_curve(samples.aged, numbers + 0.5, index)[1]
        for _ in range(MOST_UPDATES):
            numbers, sums = _shared_out(samples, tallies, shares, *size_moments(growth, sums))
            old_shares, old_means = shares, growth.curve.means
            growth = next_growth(growth, sums[:, :ages], tallies.otolith_sums, index is not None)
            survival, shares = _catch_curve(samples.aged, numbers, index)
            change = np.maximum(
                np.abs(shares - old_shares).max(axis=(1, 2)),
                np.abs(growth.curve.means - old_means).max(axis=1) / samples.spread_mm,
            )
            if (change < tolerance).all():
                break
    fitted = shares * numbers.sum(axis=2, keepdims=True)
    return MixtureFit(survival, fitted, change < tolerance, numbers, growth, sums)


def size_moments(growth: Growth, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each group's mean size and variance. The group that is too old has no one age, so it has its
    own mean, and a variance no less than the oldest age's."""
    means, variances = growth.curve.means, growth.variance * growth.scale
    older = sums[:, means.shape[1] :]
    count = older[..., 0] + TRACE
    mean = (older[..., 1] + TRACE * means[:, -1:]) / count
    variance = np.maximum(older[..., 2] / count - mean**2, variances[:, -1:])
    return np.hstack([means, mean]), np.hstack([variances, variance])


def _shared_out(
    samples: PartlyAged,
    tallies: Tallies,
    shares: np.ndarray,
    means: np.ndarray,
    variances: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The numbers and size sums of each group, with every unaged animal shared by its size."""
    size = samples.class_mm[:, None]
    logs = -((size - means[:, None]) ** 2 / variances[:, None] + np.log(variances)[:, None]) / 2
    density = np.exp(logs - logs.max(axis=2, keepdims=True))
    ratio = tallies.unaged / (shares @ density.transpose(0, 2, 1))
    by_size = density * (ratio.transpose(0, 2, 1) @ shares)
    return (
        tallies.aged + shares * (ratio @ density) + TRACE,
        tallies.size_sums + by_size.transpose(0, 2, 1) @ size ** np.arange(3),
    )


def _catch_curve(
    aged: AgeSamples, numbers: np.ndarray, index: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """Survival, and each year's shares. Groups outside the catch curve keep their own."""
    recruited = np.s_[:, :, aged.young : len(aged.ages)]
    shares = numbers / numbers.sum(axis=2, keepdims=True)
    if index is None:
        survival, abundance = _between_cohorts(numbers[recruited], aged.cohort)
    else:
        survival, abundance = _between_years(shares[recruited] * index[..., None], aged.cohort)
    rest = shares[recruited].sum(axis=2, keepdims=True)
    shares[recruited] = rest * abundance / abundance.sum(axis=2, keepdims=True)
    return survival, shares


def _between_years(x: np.ndarray, cohort: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Model 1: the same cohorts' indexed numbers, next year over this year."""
    survival = x[:, 1:, 1:].sum(axis=2) / x[:, :-1, :-1].sum(axis=2)
    alive = np.cumprod(np.insert(survival, 0, 1, axis=1), axis=1)[..., None] * np.ones_like(x)
    strength = _by_cohort(x, cohort) / _by_cohort(alive, cohort)
    return survival, alive * strength[:, cohort]


def _between_cohorts(n: np.ndarray, cohort: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Model 2: each cohort over the next younger one, in the years in which both are seen."""
    pair = cohort[:, 1:]
    survival = _by_cohort(n[:, :, 1:], pair) / _by_cohort(n[:, :, :-1], pair)
    return survival, np.cumprod(np.insert(survival[:, pair], 0, 1, axis=2), axis=2)


def _by_cohort(values: np.ndarray, cohort: np.ndarray) -> np.ndarray:
    return np.asarray(values.reshape(len(values), -1) @ np.eye(cohort.max() + 1)[cohort.ravel()])
