"""Bounded minimisation: L-BFGS-B to get close, then Newton steps to finish."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

Function = Callable[[np.ndarray], tuple[float, np.ndarray]]
"""Gives a value and its gradient."""

GRADIENT_TOLERANCE = 1e-4
"""A fit has converged only if its largest gradient is under this."""
SAME_FIT = 0.01
"""Two fits whose objectives differ by less than this are at the same optimum."""
ROUNDS = 2
DESCENTS = (40, 150, 300, 500)
"""The most L-BFGS-B iterations before the coordinates are scaled afresh."""
HESSIANS = 8
NEAR = 1e-4
"""A Hessian still serves where the objective is lower by less than this."""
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
    return finish(function, descend(function, start, lower, upper), lower, upper)


def descend(
    function: Function,
    start: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    descents: tuple[int, ...] = DESCENTS,
) -> np.ndarray:
    """A point near a minimum. A coordinate whose bounds are equal is held."""
    position, moving = np.clip(start, lower, upper), lower < upper
    # At first the scale only keeps a step of length one modest. Then the curvature sets it.
    scale = modest = 0.02 * np.where(moving, upper - lower, 1)
    for number, iterations in enumerate(descents):
        if number:
            curvature = np.abs(_diagonal(function, position, lower, upper))
            scale = np.minimum((curvature + 1e-12) ** -0.5, 5 * modest)
        position, has_stopped = _quasi_newton(function, position, lower, upper, scale, iterations)
        if has_stopped and (number or len(descents) == 1):
            break
    return position


def finish(
    function: Function, position: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> Minimum:
    """From near a minimum to the minimum itself."""
    minimum = _newton(function, position, lower, upper)
    for _ in range(ROUNDS - 1):
        if not minimum.converged:
            position = descend(function, minimum.position, lower, upper)
            minimum = _newton(function, position, lower, upper)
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


def _diagonal(
    function: Function, position: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray:
    """Of the Hessian, roughly."""
    gradient, diagonal = function(position)[1], np.zeros_like(position)
    for i in np.flatnonzero(lower < upper):
        shifted = position.copy()
        shifted[i] += np.copysign(
            1e-6 * (upper[i] - lower[i]), upper[i] + lower[i] - 2 * position[i]
        )
        diagonal[i] = (function(shifted)[1][i] - gradient[i]) / (shifted[i] - position[i])
    return np.nan_to_num(diagonal, posinf=0, neginf=0)


def _quasi_newton(
    function: Function,
    start: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    scale: np.ndarray,
    iterations: int,
) -> tuple[np.ndarray, bool]:
    """L-BFGS-B's last point, and whether it stopped of its own accord."""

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
        options={"maxiter": iterations, "maxcor": 20, "maxls": 40, "ftol": 1e-10, "gtol": 1e-4},
    )
    return np.clip(result.x * scale, lower, upper), result.get("nit", 0) < iterations


def _newton(
    function: Function, position: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> Minimum:
    """A Hessian costs far more than a step, so each serves for as long as its steps do well."""
    for _ in range(HESSIANS):
        curvature = hessian(function, position, lower, upper)
        best = first = _at(function, position, lower, upper, curvature)
        while best.max_gradient > GRADIENT_TOLERANCE / 100 and np.isfinite(best.value):
            if (position := _step(function, best, lower, upper)) is best.position:
                break
            before, best = best, _at(function, position, lower, upper, curvature)
            if not best.max_gradient < before.max_gradient / 2:
                break
        if best is first or (best.converged and first.value - best.value < NEAR):
            break
    return best


def _at(
    function: Function,
    position: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    curvature: np.ndarray,
) -> Minimum:
    value, gradient = function(position)
    held = ((position <= lower + 1e-12) & (gradient > 0)) | (
        (position >= upper - 1e-12) & (gradient < 0)
    )
    slope = np.nan_to_num(np.where(held, 0, gradient), nan=FAR_UPHILL)
    return Minimum(position, value if np.isfinite(value) else np.inf, slope, curvature, held)


def _step(function: Function, here: Minimum, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """A lower point in Newton's direction, or else the same position."""
    free = ~here.on_bound
    # Absolute eigenvalues make the step go downhill where the surface is not a bowl.
    roots, axes = np.linalg.eigh(here.hessian[np.ix_(free, free)])
    step = np.zeros_like(here.position)
    step[free] = -axes @ (axes.T @ here.gradient[free] / np.maximum(np.abs(roots), 1e-8))
    trials = (np.clip(here.position + step / 2**halvings, lower, upper) for halvings in range(25))
    highest = here.value + 1e-12 * (1 + abs(here.value))
    return next((trial for trial in trials if function(trial)[0] < highest), here.position)
