"""The statistics behind the checks. Each is NaN where the data cannot give it."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from crabstock.estimation.minimise import SAME_FIT


def mohns_rho(peeled: ArrayLike, base: ArrayLike) -> float:
    """The mean relative difference of each peel's last year from the base's same year."""
    differences = np.divide(peeled, base) - 1
    return float(differences.mean()) if differences.size else np.nan


def mase(observed: ArrayLike, forecast: ArrayLike, naive: ArrayLike) -> float:
    """The forecast's mean absolute log error, over the naive forecast's."""
    errors = [np.abs(np.log(np.divide(observed, guess))).sum() for guess in (forecast, naive)]
    return float(errors[0] / errors[1]) if errors[1] > 0 else np.nan


def runs_test_p(residuals: ArrayLike) -> float:
    """Wald and Wolfowitz's one-sided test: the chance of so few runs of one sign, or fewer."""
    above = np.asarray(residuals) > 0
    n, pairs = len(above), 2 * int(above.sum()) * int((~above).sum())
    if pairs <= n:
        return np.nan
    runs = 1 + np.count_nonzero(above[1:] != above[:-1])
    variance = pairs * (pairs - n) / (n**2 * (n - 1))
    return float(ndtr((runs - 1 - pairs / n) / np.sqrt(variance)))


def share_at_best(objectives: ArrayLike, converged: ArrayLike, base: float) -> float:
    """The share of fits that converged to the base's optimum."""
    same = np.logical_and(converged, np.abs(np.subtract(objectives, base)) < SAME_FIT)
    return float(same.mean()) if same.size else np.nan


def lag_one_correlation(residuals: np.ndarray) -> np.ndarray:
    """Along the last axis."""
    centred = residuals - residuals.mean(axis=-1, keepdims=True)
    return (centred[..., 1:] * centred[..., :-1]).sum(axis=-1) / (centred**2).sum(axis=-1)
