"""The mixed model of the cube root of catch, in which each boat has its own residual variance.

    catch^⅓ ~ N(μ, σ²),    mean catch = μ³ + 3μσ²

Weighted REML fits alternate with estimates of the variances, which set the next weights.

No variance may fall below a tenth of the pooled one. Empty cells are filled on the root scale, and
a μ below zero gives zero. With shrinkage off, the tests find boats' standard deviations within
0.0002 of nlme's, and rates within 0.1%.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from crabstock.preparation.catch_rates.boat_variances import BoatVariances, shrunk_variances
from crabstock.preparation.catch_rates.reml import RemlFit, TooLittleDataError, fit_reml

TOLERANCE = 1e-4
"""On the last change in the log of any boat's weight."""
MOST_STEPS = 100


@dataclass(frozen=True, kw_only=True)
class CubeRootFit(RemlFit):
    boats: BoatVariances
    record_variances: np.ndarray
    """The residual variance of each record's boat."""

    def mean_catch(self, root: ArrayLike, extra_variance: ArrayLike = 0.0) -> np.ndarray:
        """μ³ + 3μσ², where σ² is the pooled variance plus any extra. It is zero if μ is below."""
        mu = np.maximum(root, 0.0)
        return mu**3 + 3 * mu * np.maximum(np.add(self.boats.pooled, extra_variance), 0.0)

    def mean_and_slope(self, root: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean catch at the pooled variance, and its derivative in μ."""
        return self.mean_catch(root), 3 * (root**2 + self.boats.pooled) * (root > 0)

    @property
    def extra_variances(self) -> np.ndarray:
        """Each record's variance, less the mean of all."""
        return self.record_variances - self.record_variances.mean()


def fit_cube_root(
    records: pd.DataFrame, response: str, fixed: Sequence[str], random: Sequence[str]
) -> CubeRootFit:
    """As `fit_reml`, with a variance for each level of the first random term."""
    boat, levels = pd.factorize(records[random[0]], sort=True)
    weights = np.ones(len(levels))
    for _ in range(MOST_STEPS):
        fit = fit_reml(records, response, fixed, random, weights[boat])
        assert fit.leverages is not None
        squares, freedom = np.bincount(boat, fit.residuals**2), np.bincount(boat, 1 - fit.leverages)
        boats = shrunk_variances(squares, freedom)
        before, weights = weights, boats.pooled / boats.variances
        if np.abs(np.log(weights / before)).max() < TOLERANCE:
            return CubeRootFit(**vars(fit), boats=boats, record_variances=boats.variances[boat])
    raise TooLittleDataError("the boats' variances did not converge")


def boat_day_loadings(fit: RemlFit, frame: pd.DataFrame, loadings: np.ndarray) -> np.ndarray:
    """Turn the loadings of fixed effects into those of μ for the average vessel.

    The intercept's error is mostly undone by that of the mean random effect. A log index loses
    both with its level, but here the level shapes the trend. So μ is split into its gap from the
    mean fitted value, and that mean, whose small error is taken as independent.
    """
    centre = fit.design.rows(frame)[0].mean(axis=0)[None, :]
    shares = {
        name: frame[name].value_counts(normalize=True).reindex(effects.index).to_numpy()[None, :]
        for name, effects in fit.random_effects.items()
    }
    level_error = np.full((len(loadings), 1), fit.prediction_errors(centre, shares)[0])
    return np.hstack([loadings - fit.loadings(centre), level_error])
