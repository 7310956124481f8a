"""Weight at size and maturity, fitted to single crabs."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from crabstock.config.biology import MaturityCurve, SexBiology, WeightCurve

COLUMN = {"weight": "weight_kg", "maturity": "mature"}
"""What each curve is fitted to."""
NEWTON_STEPS = 50


class Line(NamedTuple):
    """A regression on size, or for weight on its log."""

    intercept: float
    slope: float
    covariance: np.ndarray
    residual_sd: float = np.nan


def usable(specimens: pd.DataFrame, sex: str, curve: str) -> pd.DataFrame:
    return specimens[(specimens["sex"] == sex) & specimens[COLUMN[curve]].notna()]


def weight_line(rows: pd.DataFrame) -> Line:
    """Least squares of log grams."""
    design = np.column_stack([np.ones(len(rows)), np.log(rows["size_mm"].to_numpy(float))])
    log_grams = np.log(1000 * rows["weight_kg"].to_numpy(float))
    inverse = np.linalg.inv(design.T @ design)
    line = inverse @ design.T @ log_grams
    variance = np.sum((log_grams - design @ line) ** 2) / (len(rows) - 2)
    return Line(line[0], line[1], variance * inverse, np.sqrt(variance))


def maturity_line(rows: pd.DataFrame) -> Line:
    """Logistic regression. The sizes of the mature and the immature must overlap."""
    design = np.column_stack([np.ones(len(rows)), rows["size_mm"].to_numpy(float)])
    mature, line = rows["mature"].to_numpy(float), np.zeros(2)
    for _ in range(NEWTON_STEPS):
        chance = expit(design @ line)
        covariance = np.linalg.inv((design.T * (chance * (1 - chance))) @ design)
        line = line + covariance @ design.T @ (mature - chance)
    return Line(line[0], line[1], covariance)


def fitted_weight(specimens: pd.DataFrame, sex: str) -> WeightCurve:
    """Of the mean weight, which is above the line's median."""
    line = weight_line(usable(specimens, sex, "weight"))
    return WeightCurve(a=np.exp(line.intercept + line.residual_sd**2 / 2), b=line.slope)


def fitted_maturity(specimens: pd.DataFrame, sex: str) -> MaturityCurve:
    line = maturity_line(usable(specimens, sex, "maturity"))
    return MaturityCurve(intercept=line.intercept, slope_per_mm=line.slope)


def with_fitted_curves(own: SexBiology, sex: str, specimens: pd.DataFrame | None) -> SexBiology:
    fits = {"weight": fitted_weight, "maturity": fitted_maturity}
    curves = {
        key: fit(specimens, sex) for key, fit in fits.items() if getattr(own, key) == "fitted"
    }
    return own.model_copy(update=curves)
