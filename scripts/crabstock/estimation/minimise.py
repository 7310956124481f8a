"""Bounded minimisation: L-BFGS-B to get close, then Newton steps to finish."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

Function = Callable[[np.ndarray], tuple[float, np.ndarray]]
"""Gives a value and its gradient."""

GRADIENT_TOLERANCE = 1e-4
"""A fit has converged only if its largest gradient is under this."""
ROUNDS = 8
NEWTON_STEPS = 30
FAR_UPHILL = 1e30


@dataclass(frozen=True)
class Minimum:
    position: np.ndarray
    value: float
    gradient: np.ndarray
    """Zero for coordinates that are held by a bound."""
    hessian: np.ndarray
    on_bound: np.ndarray

    @property
    def max_gradient(self) -> float:
        return float(np.abs(self.gradient).max())

    @property
    def converged(self) -> bool:
        return self.max_gradient < GRADIENT_TOLERANCE


def minimise(
    function: Function, start: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> Minimum:
    position = np.clip(start, lower, upper)
    for _ in range(ROUNDS):
        position = _descend(function, position, lower, upper)
        minimum = _newton(function, position, lower, upper)
        position = minimum.position
        if minimum.converged:
            break
    return minimum


def hessian(
    function: Function, position: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray:
    """Central differences of the exact gradient, one-sided at a bound."""
    rows = []
    for shift in np.diag(1e-5 * np.minimum(upper - lower, 1 + np.abs(position))):
        above, below = np.minimum(position + shift, upper), np.maximum(position - shift, lower)
        rows.append((function(above)[1] - function(below)[1]) / (above - below).sum())
    matrix = np.nan_to_num(rows, posinf=0, neginf=0)
    return (matrix + matrix.T) / 2


def _descend(
    function: Function, start: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray:
    """L-BFGS-B, with coordinates scaled so that its first step, of length one, is a modest one."""
    scale = 0.02 * np.where(np.isfinite(upper - lower), upper - lower, 10)

    def scaled(position: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = function(position * scale)
        if not (np.isfinite(value) and np.isfinite(gradient).all()):
            return FAR_UPHILL, np.zeros_like(gradient)
        return value, gradient * scale

    result = minimize(
        scaled,
        start / scale,
        jac=True,
        method="L-BFGS-B",
        bounds=np.column_stack([lower, upper]) / scale[:, None],
        options={"maxiter": 1500, "maxcor": 30, "maxls": 40, "ftol": 1e-10, "gtol": 1e-4},
    )
    return np.clip(result.x * scale, lower, upper)


def _newton(
    function: Function, position: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> Minimum:
    for _ in range(NEWTON_STEPS):
        value, gradient = function(position)
        held = ((position <= lower + 1e-12) & (gradient > 0)) | (
            (position >= upper - 1e-12) & (gradient < 0)
        )
        curvature = hessian(function, position, lower, upper)
        slope = np.nan_to_num(np.where(held, 0, gradient), nan=FAR_UPHILL)
        best = Minimum(position, value, slope, curvature, held)
        if best.max_gradient < GRADIENT_TOLERANCE / 100 or not np.isfinite(value):
            break
        # Absolute eigenvalues make the step go downhill where the surface is not a bowl.
        roots, axes = np.linalg.eigh(curvature[np.ix_(~held, ~held)])
        step = np.zeros_like(position)
        step[~held] = -axes @ (axes.T @ slope[~held] / np.maximum(np.abs(roots), 1e-8))
        trials = (np.clip(position + step / 2**halvings, lower, upper) for halvings in range(25))
        rounding = 1e-12 * (1 + abs(value))
        better = next((trial for trial in trials if function(trial)[0] < value + rounding), None)
        if better is None:
            break
        position = better
    return best
