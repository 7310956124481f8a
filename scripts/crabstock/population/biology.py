"""Weight, maturity, recruit sizes and growth as arrays over the size classes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, gammainc, ndtr

from crabstock.config.biology import EstimatedGrowth, GrowthCurve, Moult, MoultProbability
from crabstock.config.settings import ModelSettings
from crabstock.config.stock import Sizes
from crabstock.population.seasonal_growth import growth_integral

NEGLIGIBLE_PROBABILITY = 1e-10
"""Growth less likely than this is dropped, which keeps the matrices banded."""


@dataclass(frozen=True)
class BiologyAtSize:
    """Each array's first axis is the group, and its last the size class."""

    weight_kg: np.ndarray
    maturity: np.ndarray
    recruit_sizes: np.ndarray
    """Each group's row sums to one."""
    growth: np.ndarray
    """(groups, fishing months, from, to). Each row sums to one."""
    changes_group: np.ndarray | None = None
    """(from group, to group, fishing months, sizes): the chance that a crab which has just grown
    to a size then belongs to each group. Without it, every crab stays in its own."""

    @property
    def keeps_its_groups(self) -> bool:
        return self.changes_group is None

    @property
    def moves(self) -> np.ndarray:
        """(fishing months, from group, to group, from size, to size)"""
        if self.changes_group is None:
            return np.einsum("gmft,gh->mghft", self.growth, np.eye(len(self.growth)))
        return np.einsum("gmft,ghmt->mghft", self.growth, self.changes_group)

    @property
    def reached(self) -> np.ndarray:
        """(groups, sizes): whether a recruit can ever come to be there."""
        possible, reached = self.moves.any(axis=0).astype(float), self.recruit_sizes > 0
        while (
            more := reached | (np.einsum("gf,ghft->ht", reached, possible) > 0)
        ).sum() > reached.sum():
            reached = more
        return reached


class Biologies:
    """The biology of each fishing year. Years whose biology is the same share one object."""

    def __init__(
        self,
        config: ModelSettings,
        at_size: pd.DataFrame | None = None,
        transition: pd.DataFrame | None = None,
        curves: pd.DataFrame | None = None,
    ) -> None:
        self._by_year, made = {}, {}
        for year in (*config.years.all, config.years.last + 1):
            settings = config.in_year(year)
            tables = [rows_in_force(table, year) for table in (at_size, transition)]
            rows = (None if table is None else table.index.to_numpy().tobytes() for table in tables)
            key = repr(settings.biology.sexes), *rows
            if key not in made:
                made[key] = biology_at_size(settings, tables[0], tables[1], curves)
            self._by_year[year] = made[key]

    def in_year(self, fishing_year: int) -> BiologyAtSize:
        return self._by_year[fishing_year]


def rows_in_force(table: pd.DataFrame | None, fishing_year: int) -> pd.DataFrame | None:
    """For each sex, the rows with the latest `from_year` that has come."""
    if table is None or "from_year" not in table:
        return table
    since = table["from_year"].fillna(0).where(lambda year: year <= fishing_year)
    return table[since == since.groupby(table["sex"]).transform("max")]


def biology_at_size(
    config: ModelSettings,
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
        if sex.growth == "table" or isinstance(sex.growth, Moult):
            moult = (
                _tabled_growth(transition, name, sizes)
                if sex.growth == "table"
                else moult_matrix(sex.growth, sizes)
            )
            still = np.eye(sizes.classes)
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
    return _increments(mean_mm, curve.increment_scale_mm, sizes)


def moult_matrix(moult: Moult, sizes: Sizes) -> np.ndarray:
    """The chance of moving from each class (rows) to each class at a time of moulting."""
    midpoints, chance = np.array(sizes.midpoints_mm), moult.moult_probability
    if isinstance(chance, MoultProbability):
        chance = expit(chance.slope_per_mm * (chance.l50_mm - midpoints))[:, None]
    mean_mm = moult.increment_mm + moult.increment_per_mm * midpoints
    grown = _increments(mean_mm, moult.increment_scale_mm, sizes)
    return chance * grown + (1 - chance) * np.eye(sizes.classes)


def _increments(mean_mm: np.ndarray, scale: float, sizes: Sizes) -> np.ndarray:
    """Gamma increments from each midpoint. Crabs whose mean is not above zero stay put."""
    midpoints = np.array(sizes.midpoints_mm)
    growing = mean_mm > 0
    to_edge_mm = np.maximum(np.array(sizes.edges_mm[1:-1]) - midpoints[growing, None], 0)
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


def size_class(sizes: Sizes, size_mm: pd.Series) -> np.ndarray:
    """The classes that hold these sizes. One on an edge belongs to the class above."""
    inner_edges = np.round(sizes.edges_mm[1:-1], 6)
    return np.searchsorted(inner_edges, size_mm.to_numpy(float).round(6), side="right")
