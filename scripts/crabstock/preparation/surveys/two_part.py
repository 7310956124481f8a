"""A two-part GLM for densities with many zeros: binomial presence × lognormal density.

A month or site at which every tow has crabs is given a presence of 1. A site that never has any
counts as zero.
"""

import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import expit
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.regression.linear_model import OLS, RegressionResults
from statsmodels.tools.sm_exceptions import PerfectSeparationWarning

from crabstock.errors import InputError


def two_part_index(
    tows: pd.DataFrame,
    density: str,
    cells: Sequence[str],
    factors: Sequence[str] = (),
    covariates: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """The standardised mean density of each cell, with its coefficient of variation.

    Both parts have a term for every combination of the `cells` columns, each of the `factors`
    and each of the `covariates`. A prediction is P(present) × exp(mean log + variance / 2), at
    the covariates' given values, averaged equally over the factors' levels.

    Returns the `cells` columns, `value` and `cv`. A cell with no catch has a value of 0 and no cv.
    """
    covariates = covariates or {}
    tows = tows.assign(_cell=tows.groupby(list(cells)).ngroup())
    index = tows.groupby("_cell")[list(cells)].first().assign(value=0.0, cv=np.nan)
    positive = tows[tows[density] > 0]
    if positive.empty:
        return index.reset_index(drop=True)

    # A level that never has a catch is predicted as zero, and says nothing about the others.
    levels = {term: sorted(positive[term].unique()) for term in ("_cell", *factors)}
    fitted = tows[np.all([tows[term].isin(known) for term, known in levels.items()], axis=0)]
    grid = pd.MultiIndex.from_product(levels.values(), names=list(levels)).to_frame(index=False)
    combinations = np.prod([tows[factor].nunique() for factor in factors])

    def design(rows: pd.DataFrame) -> np.ndarray:
        return _design(rows, levels, list(covariates))

    predictors = design(grid.assign(**covariates))
    size = _fit_lognormal(
        design(positive), positive[density].to_numpy(float), [*factors, *covariates]
    )
    probability, presence_covariance = _presence(
        design(fitted), fitted[density].to_numpy() > 0, predictors
    )
    expected = probability * np.exp(predictors @ size.params + size.scale / 2)

    # The delta method, on the log of each cell's sum. The two parts are independent.
    in_cell = np.equal.outer(levels["_cell"], grid["_cell"].to_numpy()) * expected
    total = in_cell.sum(axis=1)
    weights = in_cell / total[:, None]
    log_variance = (
        _variances(weights @ predictors, size.cov_params())
        + _variances((weights * (1 - probability)) @ predictors, presence_covariance)
        + size.scale**2 / (2 * size.df_resid)
    )
    index.loc[levels["_cell"], "value"] = total / combinations
    index.loc[levels["_cell"], "cv"] = np.sqrt(np.expm1(log_variance))
    return index.reset_index(drop=True)


def _design(rows: pd.DataFrame, levels: Mapping[str, list], covariates: list[str]) -> np.ndarray:
    """The cells take the place of an intercept, so each factor loses its first level."""
    indicators = [
        np.equal.outer(rows[term].to_numpy(), np.array(known[int(term != "_cell") :], dtype=object))
        for term, known in levels.items()
    ]
    return np.hstack([*indicators, rows[covariates].to_numpy(float)]).astype(float)


def _fit_lognormal(design: np.ndarray, density: np.ndarray, terms: list[str]) -> RegressionResults:
    tows, effects = design.shape
    if tows <= effects:
        raise InputError(
            f"Only {tows} tows have a catch, too few to estimate {effects} effects and a variance."
        )
    if np.linalg.matrix_rank(design) < effects:
        raise InputError(
            f"The tows with a catch cannot separate the effect of {' and '.join(terms)} from that "
            "of time, as when a site has a catch only in surveys in which no other site does."
        )
    return OLS(np.log(density), design).fit()


def _presence(
    design: np.ndarray, present: np.ndarray, predictors: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The predicted probabilities of a catch, and the covariance of the coefficients."""
    if present.all():
        return np.ones(len(predictors)), np.zeros((design.shape[1],) * 2)
    # Where every tow has a catch, a coefficient grows without limit. The probability still
    # converges, to 1, and its variance to 0.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PerfectSeparationWarning)
        fit = GLM(present.astype(float), design, family=Binomial()).fit()
    if not fit.converged:
        raise InputError("The model of which tows have a catch did not converge.")
    return expit(predictors @ fit.params), fit.cov_params()


def _variances(gradients: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    return np.einsum("ij,jk,ik->i", gradients, covariance, gradients)
