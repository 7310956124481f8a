"""Linear mixed models with crossed random intercepts, fitted by REML.

fit = fit_reml(records, "log_kg", fixed=["year:month", "region:lunar"], random=["boat"])
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, optimize, sparse, special

from crabstock.preparation.catch_rates.absorbed import scaled_rows
from crabstock.preparation.catch_rates.reml_design import INTERCEPT, Design, build_design
from crabstock.preparation.catch_rates.reml_equations import (
    MixedModelEquations,
    Solution,
    independent_columns,
)

# In the optimiser's scale, a gradient is about the distance to the optimum in standard errors.
CONVERGED_GRADIENT = 1e-2
MAX_VARIANCE_RATIO = 1e6


class TooLittleDataError(ValueError):
    """The records cannot identify the model."""


@dataclass(frozen=True)
class RemlFit:
    design: Design
    kept: np.ndarray
    """The design's columns that are not aliased."""
    null_space: np.ndarray
    """Changes to the coefficients that would change no fitted value, one to a column."""
    coefficients: np.ndarray
    """One for each of the design's columns, and zero for those aliased."""
    information_factor: np.ndarray
    """The lower Cholesky factor of the kept coefficients' inverse covariance."""
    variances: dict[str, float]
    residual_variance: float
    random_effects: dict[str, pd.Series]
    """For each random term, the predicted effect of each level."""
    fitted: np.ndarray
    """Each record's fitted value, random effects included."""
    residuals: np.ndarray
    deviance: float
    """−2 × the restricted log-likelihood."""
    converged: bool
    equations: MixedModelEquations
    ratios: dict[str, float]
    """Each variance over the residual one, widest term first."""
    leverages: np.ndarray | None = None
    """How far each fitted value follows its own record. Only a weighted fit has them."""

    def prediction_errors(self, fixed: np.ndarray, random: Mapping[str, np.ndarray]) -> np.ndarray:
        """The standard error of each row's combination of fixed and random effects."""
        parts = [
            random.get(name, np.zeros((len(fixed), len(self.random_effects[name]))))
            for name in self.ratios
        ]
        others = np.hstack([*parts[1:], fixed[:, self.kept]])
        scaled = self.equations.error_variances(np.array([*self.ratios.values()]), parts[0], others)
        return np.sqrt(self.residual_variance * scaled)

    def estimable(self, contrasts: sparse.csr_array | np.ndarray) -> np.ndarray:
        """Whether each row's combination of coefficients is the same however aliases are cut."""
        slack = np.abs(contrasts @ self.null_space)
        return np.all(slack <= 1e-6 * (1 + abs(contrasts) @ np.abs(self.null_space)), axis=1)

    def loadings(self, contrasts: sparse.csr_array | np.ndarray) -> np.ndarray:
        """A matrix A for which the covariance of `contrasts @ coefficients` is AA'."""
        inverse, _ = linalg.lapack.dtrtri(self.information_factor, lower=True)
        return contrasts[:, self.kept] @ inverse.T

    def wald_tests(self) -> pd.DataFrame:
        """A test of each fixed term after those before it. A wholly aliased term has df 0."""
        squares = (self.information_factor.T @ self.coefficients[self.kept]) ** 2
        tests = []
        for term, span in self.design.spans.items():
            own = (self.kept >= span.start) & (self.kept < span.stop)
            df, wald = int(own.sum()), squares[own].sum()
            tests.append((term, df, wald, special.chdtrc(df, wald) if df else np.nan))
        return pd.DataFrame(tests[1:], columns=["term", "df", "wald", "p_value"])


def fit_reml(
    records: pd.DataFrame,
    response: str,
    fixed: Sequence[str],
    random: Sequence[str],
    weights: np.ndarray | None = None,
) -> RemlFit:
    """Fit an intercept, the fixed terms, and a random intercept for each `random` column.

    A fixed term joins columns with colons. Float columns are covariates, and others are factors.
    With `weights`, a record's variance is the residual variance over its weight.
    """
    if records.empty:
        raise TooLittleDataError("there are no records")
    y = records[response].to_numpy(dtype=float)
    design, x = build_design(records, [INTERCEPT, *fixed])
    if not (np.isfinite(y).all() and np.isfinite(x.data).all()):
        raise ValueError("The response and the covariates must be finite.")
    root = None if weights is None else np.sqrt(weights)
    if root is not None:
        y, x = y * root, scaled_rows(x, root)
    gram = (x.T.tocsr() @ x).toarray()
    kept, factor = independent_columns(gram)
    x = x[:, kept]

    # Fitting what least squares leaves keeps a large mean from swamping the cross-products.
    least_squares = linalg.cho_solve((factor, True), x.T @ y)
    remainder = y - x @ least_squares
    if len(y) <= len(kept) or remainder @ remainder <= 1e-20 * (y @ y):
        raise TooLittleDataError(f"the fixed terms fit all {len(y):,} records exactly")

    levels, z = random_design(records, random)
    if root is not None:
        z = {name: scaled_rows(matrix, root) for name, matrix in z.items()}
    equations = MixedModelEquations(remainder, x, list(z.values()))
    ratios, solution, converged = _maximise(equations, len(y), [len(levels[name]) for name in z])

    effects = dict(zip(z, solution.random_effects, strict=True))
    variances = dict(zip(z, ratios * solution.residual_variance, strict=True))
    coefficients = np.zeros(len(gram))
    coefficients[kept] = least_squares + solution.fixed_effects
    fitted = x @ coefficients[kept] + sum(z[name] @ effects[name] for name in z)
    residuals, deviance, leverages = y - fitted, solution.deviance, None
    if root is not None:
        fitted, residuals = fitted / root, residuals / root
        deviance -= 2 * np.log(root).sum()
        leverages = equations.leverages(ratios, x, list(z.values()))
    return RemlFit(
        design=design,
        kept=kept,
        null_space=_null_space(gram, kept, factor),
        coefficients=coefficients,
        information_factor=solution.information_factor / np.sqrt(solution.residual_variance),
        variances={name: float(variances[name]) for name in random},
        residual_variance=float(solution.residual_variance),
        random_effects={name: pd.Series(effects[name], levels[name]) for name in random},
        fitted=fitted,
        residuals=residuals,
        deviance=float(deviance),
        converged=converged,
        equations=equations,
        ratios=dict(zip(z, ratios, strict=True)),
        leverages=leverages,
    )


def random_design(
    records: pd.DataFrame, names: Sequence[str]
) -> tuple[dict[str, pd.Index], dict[str, sparse.csr_array]]:
    """Each term's levels, and its indicator matrix with the widest first."""
    if not names or any(pd.api.types.is_float_dtype(records[name]) for name in names):
        raise ValueError("Give at least one random term, and only factors.")
    levels, matrices = {}, {}
    for name in names:
        design, matrices[name] = build_design(records, [name])
        levels[name] = design.terms[0].levels[name]
        if len(levels[name]) == len(records):
            raise TooLittleDataError(f"no {name} has more than one record")
    return levels, dict(sorted(matrices.items(), key=lambda item: -item[1].shape[1]))


def _maximise(
    equations: MixedModelEquations, records: int, levels: list[int]
) -> tuple[np.ndarray, Solution, bool]:
    """The best variance ratios, the solution there, and whether the search converged.

    The search is over √levels × log(1 + γ × records per level). The deviance then has a curvature
    near 1, so few steps are needed, and γ = 0 is a bound that can be reached exactly.
    """
    root, per_level = np.sqrt(levels), records / np.array(levels)
    at_zero = equations.solve(np.zeros(len(levels)))
    # The deviance is flat in the variance of a term that the fixed terms span.
    identified = at_zero.traces > 1e-8 * records
    upper = np.where(identified, root * np.log1p(MAX_VARIANCE_RATIO * per_level), 0)
    # One fixed-point step from zero, which is near the optimum when the data are balanced.
    excess = -at_zero.gradient / np.where(identified, at_zero.traces, np.inf)
    start = np.minimum(root * np.log1p(np.maximum(excess, 0.1)), upper)

    def ratios_at(point: np.ndarray) -> np.ndarray:
        return np.expm1(point / root) / per_level

    def objective(point: np.ndarray) -> tuple[float, np.ndarray]:
        solution = equations.solve(ratios_at(point))
        slope = solution.gradient * np.exp(point / root) / (root * per_level)
        return solution.deviance - at_zero.deviance, slope

    if not identified.any():
        return np.zeros(len(levels)), at_zero, True
    result = optimize.minimize(
        objective,
        start,
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds(0, upper),
        options={"gtol": 1e-5, "ftol": 1e-13},
    )
    settled = (np.abs(result.jac) < CONVERGED_GRADIENT) | ((result.x == 0) & (result.jac > 0))
    ratios = ratios_at(result.x)
    return ratios, equations.solve(ratios), bool(np.all(settled | ~identified))


def _null_space(gram: np.ndarray, kept: np.ndarray, factor: np.ndarray) -> np.ndarray:
    aliased = np.setdiff1d(np.arange(len(gram)), kept)
    basis = np.zeros((len(gram), len(aliased)))
    basis[aliased, np.arange(len(aliased))] = -1
    basis[kept] = linalg.cho_solve((factor, True), gram[np.ix_(kept, aliased)])
    return basis
