"""The restricted likelihood of a random-intercept model, from cross-products alone.

    y = Xβ + Σ Zₖuₖ + e,    uₖ ~ N(0, γₖσ²I),    e ~ N(0, σ²I)

With H = I + Σ γₖZₖZₖ' and P = H⁻¹ − H⁻¹X(X'H⁻¹X)⁻¹X'H⁻¹, profiling out β and σ² leaves

    deviance = log|H| + log|X'H⁻¹X| + (n − p) log(y'Py) + constant
    ∂ deviance / ∂γₖ = tr(Zₖ'PZₖ) − (n − p) |Zₖ'Py|² / y'Py

Z₀'Z₀ is diagonal, so the term with the most levels is absorbed in closed form. The equations left
are for W = [Z₁ … X]. Solving them costs nothing per record and is linear in the levels of Z₀.

For weighted records, each row of y, X and Z comes multiplied by the root of its weight.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import linalg, sparse

from crabstock.preparation.catch_rates.absorbed import inverse_of, scaled_rows, weighted_gram

# A column is redundant when those before it leave less than this share of its sum of squares.
ALIAS_TOLERANCE = 1e-10


def independent_columns(gram: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The columns of X that earlier ones do not span, and the Cholesky factor of their X'X.

    LAPACK's pivoting would reorder the terms, on whose order the Wald tests rest.
    """
    factor = np.zeros_like(gram)
    kept: list[int] = []
    for j in range(len(gram)):
        rank = len(kept)
        remainder = gram[j, j] - factor[j, :rank] @ factor[j, :rank]
        if remainder > ALIAS_TOLERANCE * gram[j, j]:
            column = gram[j, j:] - factor[j:, :rank] @ factor[j, :rank]
            factor[j:, rank] = column / np.sqrt(remainder)
            kept.append(j)
    return np.array(kept), factor[kept, : len(kept)]


@dataclass(frozen=True)
class Solution:
    """The mixed-model equations solved at one set of variance ratios."""

    deviance: float
    gradient: np.ndarray
    traces: np.ndarray
    """tr(Zₖ'PZₖ), which is zero for a random term that the fixed terms span."""
    residual_variance: float
    fixed_effects: np.ndarray
    random_effects: list[np.ndarray]
    information_factor: np.ndarray
    """The lower Cholesky factor of X'H⁻¹X."""


class MixedModelEquations:
    """The cross-products of y, a full-rank X, and indicator matrices Z with the widest first."""

    def __init__(self, y: np.ndarray, x: sparse.csr_array, z: list[sparse.csr_array]) -> None:
        absorbed, *others = z
        w = sparse.hstack([*others, x], format="csr") if others else x
        self.degrees_of_freedom = x.shape[0] - x.shape[1]
        ends = np.cumsum([0, *(other.shape[1] for other in others)])
        self.spans = [slice(start, end) for start, end in pairwise(ends)]
        self.random_columns = int(ends[-1])
        self.counts = np.bincount(absorbed.indices, absorbed.data**2, absorbed.shape[1])
        self.ww = (w.T.tocsr() @ w).toarray()
        self.zw = absorbed.T.tocsr() @ w
        self.wy, self.zy, self.yy = w.T @ y, absorbed.T @ y, float(y @ y)

    def error_variances(
        self, ratios: np.ndarray, on_absorbed: np.ndarray, on_others: np.ndarray
    ) -> np.ndarray:
        """Of each row's combination of the effects of Z₀ and of W, over σ²."""
        absorb = ratios[0] / (1 + ratios[0] * self.counts)
        _, scale, factor = self._reduced(ratios, absorb)
        explained = _forward(factor, ((on_others - (on_absorbed * absorb) @ self.zw) * scale).T)
        return on_absorbed**2 @ absorb + (explained**2).sum(axis=0)

    def leverages(
        self, ratios: np.ndarray, x: sparse.csr_array, z: list[sparse.csr_array]
    ) -> np.ndarray:
        """How far each record's fitted value follows its own y, given the same X and Z.

        This is `error_variances` for the records' rows, without making them dense.
        """
        absorbed, *others = z
        w = sparse.hstack([*others, x], format="csr")
        absorb = ratios[0] / (1 + ratios[0] * self.counts)
        _, scale, factor = self._reduced(ratios, absorb)
        covariance = inverse_of(factor) * np.outer(scale, scale)
        through = scaled_rows(self.zw, absorb)
        cross = through @ covariance
        level, entry = absorbed.indices, absorbed.data
        total = entry**2 * (absorb + through.multiply(cross).sum(axis=1))[level]
        columns, values = _padded(w)
        for column, value in zip(columns, values, strict=True):
            own = (covariance[column, columns] * values).sum(axis=0)
            total += value * (own - 2 * entry * cross[level, column])
        return total

    def _reduced(
        self, ratios: np.ndarray, absorb: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """W'W with Z₀ absorbed, the scale of each column, and the scaled equations' factor."""
        ww = self.ww - weighted_gram(self.zw, absorb)
        # Scaling each Zₖ by √γₖ avoids the 1/γₖ of Henderson's form.
        scale = np.ones(len(ww))
        for span, ratio in zip(self.spans, ratios[1:], strict=True):
            scale[span] = np.sqrt(ratio)
        equations = ww * np.outer(scale, scale)
        equations[np.diag_indices(self.random_columns)] += 1
        return ww, scale, linalg.cholesky(equations, lower=True, overwrite_a=True)

    def solve(self, ratios: np.ndarray) -> Solution:
        """Solve at γ = `ratios`, any of which may be zero."""
        shrink = 1 / (1 + ratios[0] * self.counts)
        absorb = ratios[0] * shrink
        ww, scale, factor = self._reduced(ratios, absorb)
        wy = self.wy - self.zw.T @ (absorb * self.zy)
        rotated = _forward(factor, scale * wy)
        effects = scale * linalg.solve_triangular(factor, rotated, lower=True, trans="T")
        ypy = self.yy - absorb @ self.zy**2 - rotated @ rotated

        zpy = [shrink * (self.zy - self.zw @ effects)]
        covariance = inverse_of(factor) * np.outer(scale, scale)
        traces = [self.counts @ shrink - np.vdot(covariance, weighted_gram(self.zw, shrink**2))]
        for span in self.spans:
            zpy.append(wy[span] - ww[span] @ effects)
            traces.append(np.trace(ww[span, span]) - np.vdot(ww[span] @ covariance, ww[span]))

        variance = ypy / self.degrees_of_freedom
        log_determinants = 2 * np.log(np.diag(factor)).sum() - np.log(shrink).sum()
        fixed = slice(self.random_columns, None)
        return Solution(
            deviance=log_determinants
            + self.degrees_of_freedom * np.log(2 * np.pi * np.e * variance),
            gradient=np.array(traces) - np.array([part @ part for part in zpy]) / variance,
            traces=np.array(traces),
            residual_variance=variance,
            fixed_effects=effects[fixed],
            random_effects=[ratio * part for ratio, part in zip(ratios, zpy, strict=True)],
            information_factor=factor[fixed, fixed],
        )


def _padded(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """The columns and values of every row's first entry, second entry and so on, or zeros."""
    counts = np.diff(matrix.indptr)
    row = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(row)) - matrix.indptr[row]
    shape = (counts.max(), len(counts))
    columns, values = np.zeros(shape, dtype=np.intp), np.zeros(shape)
    columns[place, row], values[place, row] = matrix.indices, matrix.data
    return columns, values


def _forward(factor: np.ndarray, right: np.ndarray) -> np.ndarray:
    return linalg.solve_triangular(factor, right, lower=True, overwrite_b=True, check_finite=False)
