"""Growth from a curve, a moult or a table, as matrices over the model's classes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import xlog1py

from crabstock.config.growth import EstimatedGrowth, GrowthCurve, Moult, MoultProbability
from crabstock.population.curves import by_class
from crabstock.population.grid import Grid, normalised, size_class
from crabstock.population.kernel.arrays import JUMPS, LISTED
from crabstock.population.tape import Row, Tape

NEGLIGIBLE_PROBABILITY = 1e-10
"""Growth less likely than this is dropped from a known matrix, which keeps it banded."""
LEAST_MM = 1e-12
"""A mean increment that is not above zero is taken as this, so that crabs stay put."""
LEAST_SHARE = 1e-12
"""Where less of a gamma than this is within the classes, the rest goes to the last."""

Reader = Callable[[Row], np.ndarray]


class Matrix(NamedTuple):
    """The chance of going from each class to each class that is no smaller."""

    kind: int
    rows: tuple[Row, ...]
    """If LISTED, the upper triangle, class by class. If JUMPS, each class's a, and then b."""

    @property
    def is_known(self) -> bool:
        return all(row.known is not None for row in self.rows)

    def dense(self, read: Reader) -> np.ndarray:
        """(from, to)"""
        if self.kind == JUMPS:
            return _without_the_negligible(_jumps(read(self.rows[0]), read(self.rows[1])[0]))
        return _square(read(self.rows[0]))


class Moulting(NamedTuple):
    """A time of moulting, for crabs of each class."""

    grown: Matrix
    """Where those that moult go. A class's chances sum to its chance of moulting."""
    unmoulted: Row

    @property
    def whole(self) -> Matrix:
        source, target = np.triu_indices(self.unmoulted.length)
        staying = self.unmoulted[source] * (source == target)
        return Matrix(LISTED, (self.grown.rows[0] + staying,))


def still(tape: Tape, grid: Grid) -> Matrix:
    return Matrix(LISTED, (_listed(tape, np.eye(grid.classes)),))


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


def monthly_growth(tape: Tape, grid: Grid, curve: GrowthCurve, months: np.ndarray) -> list[Matrix]:
    """For some calendar months. The mean increment is (L∞ − size)(1 − e^−z)."""
    rate = tape[[curve.rate_per_year, curve.season_cos, curve.season_sin]]
    is_seasonal = bool(curve.season_cos or curve.season_sin)
    z = rate.seasonal_growth((months - 1) / 12 * is_seasonal)
    share, scale = 1 - (-1.0 * z).exp(), tape[[curve.increment_scale_mm]]
    shares = [share[i * is_seasonal] for i in range(len(months))]
    room_mm = tape[[curve.asymptotic_size_mm]] - grid.midpoints_mm
    if not grid.is_split:
        return [
            Matrix(LISTED, (_gamma_increments(grid, room_mm * s, scale, grid.last()),))
            for s in shares
        ]
    # The mean room of a class's crabs, of which some may be past L∞.
    from_lower_edge = room_mm / grid.width_mm + 0.5
    with_room = from_lower_edge.clip(0, 1)
    room_mm = grid.width_mm * with_room * (from_lower_edge - 0.5 * with_room)
    scale = scale.clip(grid.width_mm, np.inf)
    return [Matrix(JUMPS, (room_mm * (s / scale), 1 - grid.width_mm / scale)) for s in shares]


def mean_increment_mm(tape: Tape, moult: Moult, size_mm: np.ndarray) -> Row:
    if moult.increment_mm is None:
        weights = np.array([moult.postmoult_weights(mm) for mm in size_mm])
        return (weights @ tape[list(moult.postmoult_mm.values())].log()).exp() - size_mm
    power = moult.increment_power
    powered = size_mm if power == 1 else (tape[[power]] * np.log(size_mm)).exp()
    return tape[[moult.increment_mm]] + tape[[moult.increment_per_mm]] * powered


def moult_chance(tape: Tape, moult: Moult, grid: Grid) -> Row:
    chance = moult.moult_probability
    if isinstance(chance, MoultProbability):
        room_mm = tape[[chance.l50_mm]] - grid.midpoints_mm
        return (tape[[chance.slope_per_mm]] * room_mm).logistic()
    return by_class(tape, chance if isinstance(chance, list) else [chance], grid)


def by_moult(tape: Tape, grid: Grid, moult: Moult) -> Moulting:
    mean_mm, top = mean_increment_mm(tape, moult, grid.midpoints_mm), grid.last(moult.largest_mm)
    if moult.increment_scale_mm:
        grown = _gamma_increments(grid, mean_mm, tape[[moult.increment_scale_mm]], top)
    elif moult.postmoult_scale_mm:
        grown = _gamma_sizes(grid, mean_mm, tape[[moult.postmoult_scale_mm]], top)
    else:
        sd_mm = tape[[moult.increment_sd_mm or 0]]
        grown = _increments(grid, lambda i, mm: ((mm - mean_mm[i]) / sd_mm).normal_share(), top)
    chance, (source, _) = moult_chance(tape, moult, grid), np.triu_indices(grid.classes)
    return Moulting(Matrix(LISTED, (grown * chance[source],)), 1 - chance)


def by_table(tape: Tape, grid: Grid, rows: pd.DataFrame) -> Moulting:
    """A crab keeps its part of a class."""
    matrix = np.zeros((grid.given.classes,) * 2)
    source, target = (size_class(grid.given, rows[column]) for column in ("from_mm", "to_mm"))
    matrix[source, target] = rows["probability"]
    matrix = np.kron(_without_the_negligible(matrix), np.eye(grid.parts))
    # A crab that stays in its class has not moulted, unless none can leave that class.
    unmoulted = np.diag(matrix) * np.triu(matrix, 1).any(axis=1)
    grown = _listed(tape, matrix - np.diag(unmoulted))
    return Moulting(Matrix(LISTED, (grown,)), tape.constant(unmoulted))


def _gamma_increments(grid: Grid, mean_mm: Row, scale: Row, top: int) -> Row:
    shape = mean_mm.clip(LEAST_MM, np.inf) / scale
    return _increments(grid, lambda i, mm: (mm / scale).gamma_share(shape[i]), top)


def _gamma_sizes(grid: Grid, mean_mm: Row, scale: Row, top: int) -> Row:
    shape = (mean_mm.clip(LEAST_MM, np.inf) + grid.midpoints_mm) / scale
    below = (np.maximum(grid.edges_mm[:-1], LEAST_MM) / scale).gamma_share(shape)
    within = (grid.edges_mm[top + 1] / scale).gamma_share(shape) - below

    def share_under(i: np.ndarray, mm: np.ndarray) -> Row:
        under = ((grid.midpoints_mm[i] + mm) / scale).gamma_share(shape[i])
        return (under - below[i]) / within.clip(LEAST_SHARE, 1)[i]

    return _increments(grid, share_under, top)


def _increments(grid: Grid, share_under: Callable[[np.ndarray, np.ndarray], Row], top: int) -> Row:
    """From each midpoint, given the share of some classes' increments that are under some sizes.
    A crab's own class takes the lower tail, and the `top` class the upper."""
    source, target = np.triu_indices(grid.classes)
    is_top = target >= top
    under = share_under(source, grid.width_mm * (target - source + 0.5)) * ~is_top + is_top
    chances = under - under[np.arange(len(source)) - 1] * (target > source)
    if chances.known is None:
        return chances
    return _listed(chances.tape, _without_the_negligible(_square(chances.known)))


def _jumps(a: np.ndarray, b: float) -> np.ndarray:
    """A negative binomial jump of whole classes, which has the increment's own mean and variance
    when a = mean / β and b = 1 − width / β."""
    jumps = np.arange(len(a) - 1)
    staying = np.exp(xlog1py(a / b, -b) if b else -a)
    chances = np.cumprod(np.column_stack([staying, (a[:, None] + b * jumps) / (jumps + 1)]), axis=1)
    matrix, (source, target) = np.zeros((len(a),) * 2), np.triu_indices(len(a))
    matrix[source, target] = chances[source, target - source]
    matrix[:, -1] = 1 - matrix[:, :-1].sum(axis=1)
    return matrix


def _without_the_negligible(matrix: np.ndarray) -> np.ndarray:
    return normalised(np.where(matrix < NEGLIGIBLE_PROBABILITY, 0, matrix))


def _listed(tape: Tape, matrix: np.ndarray) -> Row:
    return tape.constant(matrix[np.triu_indices(len(matrix))])


def _square(listed: np.ndarray) -> np.ndarray:
    matrix = np.zeros((int(np.sqrt(2 * len(listed))),) * 2)
    matrix[np.triu_indices(len(matrix))] = listed
    return matrix
