"""Weight, maturity, recruit sizes and growth as arrays over the size classes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, gammainc, ndtr

from crabstock.config.biology import EstimatedGrowth, GrowthCurve
from crabstock.config.schema import Config
from crabstock.config.stock import Sizes
from crabstock.population.seasonal_growth import growth_integral

NEGLIGIBLE_PROBABILITY = 1e-10
"""Growth less likely than this is dropped, which keeps the matrices banded."""


@dataclass(frozen=True)
class BiologyAtSize:
    """Each array's first axis is the sex, and its last the size class."""

    weight_kg: np.ndarray
    maturity: np.ndarray
    recruit_sizes: np.ndarray
    """Each sex's row sums to one."""
    growth: np.ndarray
    """(sexes, fishing months, from, to). Each row sums to one."""


def biology_at_size(
    config: Config,
    at_size: pd.DataFrame | None = None,
    transition: pd.DataFrame | None = None,
    curves: pd.DataFrame | None = None,
) -> BiologyAtSize:
    """The config's curves, or the tables where it asks for them."""
    biology, sizes = config.biology, config.sizes
    midpoints = np.array(sizes.midpoints_mm)
    calendar_months = config.years.calendar(np.arange(12))[1]
    weight, maturity, recruits, growth = [], [], [], []
    for name in biology.sex_names:
        sex = biology.sexes[name]
        if sex.weight == "table":
            weight.append(_column(at_size, name, "weight_kg"))
        else:
            weight.append(sex.weight.a * midpoints**sex.weight.b / 1000)
        if sex.maturity == "table":
            maturity.append(_column(at_size, name, "mature"))
        else:
            maturity.append(expit(sex.maturity.intercept + sex.maturity.slope_per_mm * midpoints))
        if biology.recruit_sizes == "table":
            recruits.append(_column(at_size, name, "recruit_share"))
        else:
            log_edges = np.log(np.array(sizes.edges_mm[1:-1]) / biology.recruit_sizes.median_mm)
            recruits.append(_class_shares(ndtr(log_edges / biology.recruit_sizes.log_sd)))
        if sex.growth == "table":
            moult, still = _tabled_growth(transition, name, sizes), np.eye(sizes.classes)
            growth.append([moult if m in biology.growth_months else still for m in calendar_months])
        else:
            curve = growth_curve(sex.growth, name, curves)
            growth.append([growth_matrix(curve, sizes, month) for month in calendar_months])
    matrices = np.array(growth)
    matrices[matrices < NEGLIGIBLE_PROBABILITY] = 0
    return BiologyAtSize(
        np.array(weight), np.array(maturity), _normalised(np.array(recruits)), _normalised(matrices)
    )


def growth_curve(
    growth: GrowthCurve | EstimatedGrowth, sex: str, curves: pd.DataFrame | None
) -> GrowthCurve:
    """The config's curve, or the estimate for this sex, or else that for all animals."""
    if isinstance(growth, GrowthCurve):
        return growth
    assert curves is not None
    by_sex = curves.set_index("sex").to_dict("index")
    return GrowthCurve(
        **by_sex.get(sex, by_sex["all"]), increment_scale_mm=growth.increment_scale_mm
    )


def growth_matrix(curve: GrowthCurve, sizes: Sizes, calendar_month: int) -> np.ndarray:
    """The chance of moving from each class (rows) to each class in a month.

    The increment is gamma, with mean (L∞ − size)(1 − e^−z). Crabs at or above L∞ stay put.
    """
    start, end = (calendar_month - 1) / 12, calendar_month / 12
    z = growth_integral(curve.rate_per_year, curve.season_cos, curve.season_sin, start, end)
    midpoints = np.array(sizes.midpoints_mm)
    mean_mm = (curve.asymptotic_size_mm - midpoints) * -np.expm1(-z)
    growing = mean_mm > 0
    to_edge_mm = np.maximum(np.array(sizes.edges_mm[1:-1]) - midpoints[growing, None], 0)
    scale = curve.increment_scale_mm
    matrix = np.eye(sizes.classes)
    matrix[growing] = _class_shares(gammainc(mean_mm[growing, None] / scale, to_edge_mm / scale))
    return matrix


def _class_shares(below_inner_edges: np.ndarray) -> np.ndarray:
    """The end classes take the tails."""
    return np.diff(below_inner_edges, prepend=0, append=1)


def _normalised(shares: np.ndarray) -> np.ndarray:
    return shares / shares.sum(axis=-1, keepdims=True)


def _column(table: pd.DataFrame | None, sex: str, column: str) -> np.ndarray:
    assert table is not None
    return table[table["sex"] == sex].sort_values("size_mm")[column].to_numpy(float)


def _tabled_growth(table: pd.DataFrame | None, sex: str, sizes: Sizes) -> np.ndarray:
    assert table is not None
    rows = table[table["sex"] == sex]
    matrix = np.zeros((sizes.classes, sizes.classes))
    matrix[size_class(sizes, rows["from_mm"]), size_class(sizes, rows["to_mm"])] = rows[
        "probability"
    ]
    return matrix


def size_class(sizes: Sizes, midpoint_mm: pd.Series) -> np.ndarray:
    """The classes that have these midpoints."""
    return np.rint((midpoint_mm.to_numpy(float) - sizes.first_midpoint_mm) / sizes.width_mm).astype(
        int
    )
