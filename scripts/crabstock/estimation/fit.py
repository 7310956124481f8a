"""The best fit, its standard errors, and whether it can be trusted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crabstock.errors import listed
from crabstock.estimation.minimise import GRADIENT_TOLERANCE, Minimum, finish
from crabstock.estimation.problem import Objective, Problem
from crabstock.estimation.search import SAME_SEARCH, best_of_searches, in_phases
from crabstock.estimation.tuning import tune
from crabstock.findings import Finding, Kind

LEAST_CURVATURE = 1e-8
"""An eigenvalue of the Hessian, scaled to a unit diagonal, under which a direction is flat."""
LEAST_RISE = 1e-3
"""So is a coordinate whose curvature times the square of its range is under this."""


def best_fit(problem: Problem, also_from: np.ndarray | None = None) -> "Fit":
    """The best of several searches: from the generic starting values, and from any others given.
    Tuned parameters that the tables do not give are set on the way, and left set in the problem."""
    objective, space = problem.objective(), problem.space
    if problem.tables.tuned or not any(p.tuned for p in space.parameters):
        return Fit(problem, objective, *best_of_searches(problem, objective, also_from))
    # Objectives can be compared only at the same tuned values, so the searches follow the tuning.
    near = in_phases(problem, objective, space.start if also_from is None else also_from)
    settled, _ = tune(problem, objective, near)
    best, ends = best_of_searches(problem, objective, settled.position)
    best, moving = tune(problem, objective, best.position)
    return Fit(problem, objective, best, ends, tuple(moving))


def fit_from(problem: Problem, start: np.ndarray) -> "Fit":
    """One search, from the given free coordinates."""
    objective, space = problem.objective(), problem.space
    near = in_phases(problem, objective, start)
    return Fit(problem, objective, finish(objective, near, space.lower, space.upper))


@dataclass(frozen=True)
class Fit:
    problem: Problem
    objective: Objective
    minimum: Minimum
    searches: tuple[float, ...] = ()
    """The objective at which each search ended."""
    unsettled: tuple[str, ...] = ()
    """The tuned parameters that were still changing."""

    @cached_property
    def values(self) -> np.ndarray:
        """The value of every parameter, fixed ones included."""
        return self.objective.parameter_values(self.minimum.position)

    @property
    def terms(self) -> dict[str, float]:
        """The objective, split by source."""
        self.objective.value(self.minimum.position)
        names = self.problem.observations.term_names
        return dict(zip(names, self.objective.work.terms.tolist(), strict=True))

    @property
    def on_bound(self) -> list[str]:
        """An extra variance of nothing only says that the CVs are enough, so it is not listed."""
        space = self.problem.space
        is_nothing = (space.roles == "extra_variance") & (self.minimum.position < 1e-5)
        return self._named(self.minimum.on_bound & ~is_nothing)

    @property
    def converged(self) -> bool:
        return self.minimum.converged and not (self.undetermined or self.unsettled)

    @cached_property
    def undetermined(self) -> list[str]:
        """The parameters along which the objective is flat, or curves the wrong way."""
        space, hessian = self.problem.space, self.minimum.hessian
        # A curvature that is only rounding would pass for real once it was scaled.
        is_level = np.abs(np.diag(hessian)) * (space.upper - space.lower) ** 2 < LEAST_RISE
        free = ~self.minimum.on_bound & ~is_level
        curvature = hessian[np.ix_(free, free)]
        scale = np.sqrt(np.abs(np.diag(curvature)))
        roots, axes = np.linalg.eigh(curvature / np.outer(scale, scale))
        loading = np.abs(axes[:, roots < LEAST_CURVATURE])
        flat = is_level & ~self.minimum.on_bound
        flat[free] = (loading > loading.max(axis=0, initial=0) / 2).any(axis=1)
        return self._named(flat)

    @cached_property
    def free_covariance(self) -> np.ndarray:
        """The inverse Hessian of the free coordinates, with those on a bound held there."""
        covariance = np.zeros_like(self.minimum.hessian)
        cells = np.ix_(*[~self.minimum.on_bound] * 2)
        if self.undetermined:
            return covariance + np.nan
        covariance[cells] = np.linalg.inv(self.minimum.hessian[cells])
        return covariance

    @cached_property
    def covariance(self) -> np.ndarray:
        """Of all the parameters, by the delta method."""
        position, values_at = self.minimum.position, self.objective.parameter_values
        shifts = 1e-7 * np.eye(len(position))
        change = np.array([values_at(position + s) - values_at(position - s) for s in shifts])
        # μ wraps around at twelve months.
        jacobian = (change - 12 * np.round(change / 12)) / 2e-7
        return jacobian.T @ self.free_covariance @ jacobian

    def problems(self) -> list[Finding]:
        """Why the fit may not be trusted: bounds first, then the gradient and the Hessian."""
        problems = []
        if self.on_bound:
            problems.append(
                Finding(
                    Kind.ON_BOUND,
                    f"The best fit is on a bound for {', '.join(self.on_bound)}. The data do not "
                    "settle the value inside its range, so consider a prior or a fixed value.",
                )
            )
        if not self.minimum.converged:
            slopes = np.abs(self.minimum.gradient)
            steepest = self._named(slopes >= max(slopes.max() / 3, GRADIENT_TOLERANCE))
            problems.append(
                Finding(
                    Kind.NOT_CONVERGED,
                    f"The fit did not converge: its largest gradient is {slopes.max():.2g}, "
                    f"for {listed(steepest)}.",
                    "gradient",
                )
            )
        if len(self.searches) > 1 and sorted(self.searches)[1] > min(self.searches) + SAME_SEARCH:
            problems.append(
                Finding(
                    Kind.LONE_SEARCH,
                    f"Only one of {len(self.searches)} searches found the best fit, so there may "
                    "be a better one. The objective has several minima: fix or give priors to the "
                    "parameters that the data say least about.",
                )
            )
        if self.unsettled:
            problems.append(
                Finding(
                    Kind.NOT_CONVERGED,
                    f"The fit did not converge: tuning did not settle {listed(self.unsettled)}. "
                    "Fix each under `parameters`.",
                    "tuning",
                )
            )
        if self.undetermined:
            problems.append(
                Finding(
                    Kind.UNDETERMINED,
                    f"The data do not determine {listed(self.undetermined)}, so there are no "
                    "standard errors. Fix or give a prior to at least one, under `parameters`.",
                )
            )
        if unused := [p.name for p in self.problem.space.unused if p.role != "start"]:
            problems.append(
                Finding(
                    Kind.UNUSED_PARAMETER,
                    f"No data bear on {listed(unused)}, so the starting value is used. Fix it "
                    "under `parameters`, or remove the setting that names it.",
                )
            )
        return problems

    def _named(self, chosen: np.ndarray) -> list[str]:
        return [self.problem.space.names[i] for i in np.flatnonzero(chosen)]
