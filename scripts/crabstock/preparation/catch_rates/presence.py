"""A binomial mixed model of which records have any catch.

    logit P(catch) = Xβ + Σ Zₖuₖ,    uₖ ~ N(0, σₖ²I)

Newton steps for β and u alternate with scoring steps toward |uₖ|² = σₖ² Σ aᵢ. Here
aᵢ = 1 − Cᵢᵢ / σₖ² is how well the data tell effect i, and C is the effects' covariance. As in the
model of catch size, the widest random term is absorbed.

A weak prior keeps a month with no empty day finite.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, sparse
from scipy.special import expit

from crabstock.preparation.catch_rates.absorbed import inverse_of, scaled_rows, weighted_gram
from crabstock.preparation.catch_rates.reml import TooLittleDataError, random_design
from crabstock.preparation.catch_rates.reml_design import INTERCEPT, Design, build_design

RIDGE = 1e-3
"""The precision of a weak prior on each fixed effect. It keeps finite that of a month with no empty
day, and settles those that are aliased."""
LEAST_VARIANCE = 1e-6
TOLERANCE = 1e-4
"""On the last change in any probability or standard deviation."""
MOST_STEPS = 300


@dataclass(frozen=True)
class PresenceFit:
    design: Design
    coefficients: np.ndarray
    information_factor: np.ndarray
    """The lower Cholesky factor of their inverse covariance."""
    variances: dict[str, float]
    random_effects: dict[str, pd.Series]

    def loadings(self, contrasts: sparse.csr_array | np.ndarray) -> np.ndarray:
        """A matrix A for which the covariance of `contrasts @ coefficients` is AA'."""
        inverse, _ = linalg.lapack.dtrtri(self.information_factor, lower=True)
        return np.asarray(contrasts @ inverse.T)


def fit_presence(
    records: pd.DataFrame, has_catch: np.ndarray, fixed: Sequence[str], random: Sequence[str]
) -> PresenceFit:
    """The terms are as for `fit_reml`."""
    design, x = build_design(records, [INTERCEPT, *fixed])
    levels, z = random_design(records, random)
    widest, *others = z.values()
    w = sparse.hstack([*others, x], format="csr")
    sizes = [matrix.shape[1] for matrix in z.values()]
    term_of = np.repeat(np.arange(len(sizes)), sizes)
    starts = np.cumsum([0, 1, *sizes[1:]])[:-1]
    entries = np.bincount(x.indices, minlength=x.shape[1])
    ridge = RIDGE * np.maximum(np.bincount(x.indices, x.data**2, x.shape[1]) / entries, 1e-6)
    system = _System(has_catch.astype(float), widest, w, sum(sizes[1:]))
    effects, variances = np.zeros(len(term_of) + x.shape[1]), np.full(len(sizes), 0.25)
    pace, last = np.ones(len(sizes)), np.zeros(len(sizes))
    for _ in range(MOST_STEPS):
        before = system.probability
        effects, traces, factor = system.step(effects, np.r_[1 / variances[term_of], ridge])
        told = np.maximum(np.array(sizes) - np.add.reduceat(traces, starts) / variances, 1e-12)
        excess = np.bincount(term_of, effects[: len(term_of)] ** 2) / variances - told
        # The information is Σ aᵢ² / 2σ⁴. Each aᵢ is taken as if nothing else were estimated.
        weight = system.probability * (1 - system.probability)
        alone = [1 - 1 / (1 + v * (weight @ m)) for v, m in zip(variances, z.values(), strict=True)]
        move = excess / (told * [(a @ a) / a.sum() for a in alone])
        pace, last = np.where(move * last < 0, pace / 2, np.minimum(1.5 * pace, 1)), move
        updated = np.clip(variances * np.clip(1 + pace * move, 0.03, 5), LEAST_VARIANCE, 100)
        change = np.abs(np.r_[updated**0.5 - variances**0.5, system.probability - before]).max()
        variances = updated
        if change < TOLERANCE:
            break
    else:
        raise TooLittleDataError("the model of empty days did not converge")
    *by_term, coefficients = np.split(effects, np.cumsum(sizes))
    found = dict(zip(z, zip(variances, by_term, strict=True), strict=True))
    return PresenceFit(
        design,
        coefficients,
        factor[-len(coefficients) :, -len(coefficients) :],
        {name: float(found[name][0]) for name in random},
        {name: pd.Series(found[name][1], levels[name]) for name in random},
    )


class _System:
    """The penalised likelihood of the effects, with those of the indicators `z` first."""

    def __init__(
        self, y: np.ndarray, z: sparse.csr_array, w: sparse.csr_array, random: int
    ) -> None:
        self.y, self.z, self.w, self.random_columns = y, z, w, random
        self.z_rows, self.w_rows = z.T.tocsr(), w.T.tocsr()
        self.logit, self.probability = np.zeros(len(y)), np.full(len(y), 0.5)

    def step(
        self, effects: np.ndarray, precision: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Better effects, the variances of the random ones with those of `z` summed, and the
        Cholesky factor of the equations left."""
        count, w = self.z.shape[1], self.w
        weight, residual = self.probability * (1 - self.probability), self.y - self.probability
        weighted = scaled_rows(w, weight)
        diagonal = self.z_rows @ weight + precision[:count]
        cross = scaled_rows(self.z_rows @ weighted, 1 / diagonal)
        left = (self.w_rows @ weighted).toarray() - weighted_gram(cross, diagonal)
        factor = linalg.cholesky(left + np.diag(precision[count:]), lower=True)
        slope = np.r_[self.z_rows @ residual, self.w_rows @ residual] - precision * effects
        rest = linalg.cho_solve((factor, True), slope[count:] - cross.T @ slope[:count])
        move = np.r_[slope[:count] / diagonal - cross @ rest, rest]
        shift = self.z @ move[:count] + w @ rest
        limit = self._cost(self.logit, effects, precision) + 1e-9 * len(self.y)
        while self._cost(self.logit + shift, effects + move, precision) > limit:
            move, shift = move / 2, shift / 2
        self.logit = self.logit + shift
        self.probability = expit(self.logit)
        covariance = inverse_of(factor)
        of_z = (1 / diagonal).sum() + np.vdot(covariance, weighted_gram(cross, np.ones(count)))
        return effects + move, np.r_[of_z, np.diag(covariance)[: self.random_columns]], factor

    def _cost(self, logit: np.ndarray, effects: np.ndarray, precision: np.ndarray) -> float:
        return float(np.logaddexp(0, logit).sum() - self.y @ logit + precision @ effects**2 / 2)
