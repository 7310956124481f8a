"""The MM algorithm for a mixture of cohorts.

Each round sets the proportions in closed form, which cannot lower the likelihood, and then takes
an optimiser's step that is kept only if it raises it. That step moves the proportions too: where
old cohorts overlap, moving the curve alone would take thousands of rounds.
"""

from dataclasses import dataclass

import numpy as np

from crabstock.companions.cohorts import Cohorts
from crabstock.companions.size_samples import SizeSamples

TOLERANCE = 1e-5
"""The fit has converged when a round adds less than this to the log likelihood."""
MOST_ROUNDS = 1000
TRIAL_ROUNDS = 8
FINALISTS = 8
LEAST_SHARE = 1e-9
DIFFERENCE = 1e-6


@dataclass(frozen=True)
class GrowthFit:
    free: np.ndarray
    shares: np.ndarray
    """(samples, cohorts). Each row sums to one."""
    trace: list[float]
    """The log likelihood at the start and after each round."""
    converged: bool


def best_fits(cohorts: Cohorts, samples: SizeSamples) -> list[GrowthFit]:
    """A few rounds from every start, and the most promising run to the end. The best is first."""
    count = cohorts.settings.cohorts
    even = np.full((len(samples.months), count), 1 / count)
    trials = [climb(cohorts, samples, free, even, TRIAL_ROUNDS) for free in cohorts.starts(samples)]
    trials.sort(key=lambda fit: -fit.trace[-1])
    fits = [climb(cohorts, samples, fit.free, fit.shares) for fit in trials[:FINALISTS]]
    return sorted(fits, key=lambda fit: -fit.trace[-1])


def climb(
    cohorts: Cohorts,
    samples: SizeSamples,
    free: np.ndarray,
    shares: np.ndarray,
    rounds: int = MOST_ROUNDS,
    tolerance: float = TOLERANCE,
) -> GrowthFit:
    moments = cohorts.moments(free)
    value, membership = _evaluate(samples, moments, shares)
    trace, damping = [value], 1e-2
    for _ in range(rounds):
        shares = _normalised(_by_sample(samples, samples.count[:, None] * membership))
        value, membership = _evaluate(samples, moments, shares)
        system = _ScoringSystem(cohorts, samples, free, moments, shares, membership)
        while damping < 1e6:
            step, logit_step = system.solve(damping)
            new_free = np.clip(free + step, cohorts.lower, cohorts.upper)
            new_shares = _normalised(shares * np.exp(np.clip(logit_step, -1, 1)))
            new_moments = cohorts.moments(new_free)
            new_value, new_membership = _evaluate(samples, new_moments, new_shares)
            if new_value > value:
                free, shares, moments = new_free, new_shares, new_moments
                value, membership = new_value, new_membership
                break
            damping *= 5
        damping = float(np.clip(damping / 4, 1e-6, 1e2))
        trace.append(value)
        if trace[-1] - trace[-2] < tolerance:
            return GrowthFit(free, shares, trace, True)
    return GrowthFit(free, shares, trace, False)


def _evaluate(
    samples: SizeSamples, moments: np.ndarray, shares: np.ndarray
) -> tuple[float, np.ndarray]:
    """The log likelihood, and each size class's chance of belonging to each cohort."""
    mean, variance = moments
    height, own = np.log(shares) - np.log(2 * np.pi * variance) / 2, samples.sample
    logs = height[own] - (samples.size_mm[:, None] - mean[own]) ** 2 / (2 * variance[own])
    top = logs.max(axis=1)
    densities = np.exp(logs - top[:, None])
    total = densities.sum(axis=1)
    return float(samples.count @ (top + np.log(total))), densities / total[:, None]


def _by_sample(samples: SizeSamples, values: np.ndarray) -> np.ndarray:
    return np.add.reduceat(values, np.flatnonzero(np.diff(samples.sample, prepend=-1)))


def _normalised(shares: np.ndarray) -> np.ndarray:
    shares = np.maximum(shares / shares.sum(axis=1, keepdims=True), LEAST_SHARE)
    return shares / shares.sum(axis=1, keepdims=True)


class _ScoringSystem:
    """Damped Newton equations, with the outer product of the scores for the curvature.

    A sample's proportions affect that sample alone, so they are eliminated block by block.
    """

    def __init__(
        self,
        cohorts: Cohorts,
        samples: SizeSamples,
        free: np.ndarray,
        moments: np.ndarray,
        shares: np.ndarray,
        membership: np.ndarray,
    ) -> None:
        own, count = samples.sample, samples.count[:, None]
        moved = np.array([cohorts.moments(free + step) for step in DIFFERENCE * np.eye(len(free))])
        slopes = ((moved - moments) / DIFFERENCE).transpose(2, 1, 3, 0)
        slopes = slopes.reshape(len(shares), -1, len(free))
        gap = (samples.size_mm[:, None] - moments[0][own]) / moments[1][own]
        by_moment = np.hstack([membership * gap, membership * (gap**2 - 1 / moments[1][own]) / 2])
        scores = np.hstack([by_moment, membership - shares[own]])
        gradient = _by_sample(samples, count * scores)
        outer = _by_sample(samples, (count * scores)[:, :, None] * scores[:, None, :])
        split = by_moment.shape[1]
        pull = np.einsum("smp,sm->p", slopes, gradient[:, :split])
        held = ((free <= cohorts.lower) & (pull < 0)) | ((free >= cohorts.upper) & (pull > 0))
        slopes = slopes * ~held
        self.gradient, self.logit_gradient = pull * ~held, gradient[:, split:]
        self.curve = (slopes.transpose(0, 2, 1) @ outer[:, :split, :split] @ slopes).sum(axis=0)
        self.cross = outer[:, split:, :split] @ slopes
        self.logits = outer[:, split:, split:]

    def solve(self, damping: float) -> tuple[np.ndarray, np.ndarray]:
        """The steps in the free parameters and in the log proportions."""
        inverse = np.linalg.inv(_damped(self.logits, damping))
        reach = self.cross.transpose(0, 2, 1) @ inverse
        step = np.linalg.solve(
            _damped(self.curve, damping) - (reach @ self.cross).sum(axis=0),
            self.gradient - np.einsum("spc,sc->p", reach, self.logit_gradient),
        )
        return step, np.einsum("scd,sd->sc", inverse, self.logit_gradient - self.cross @ step)


def _damped(matrix: np.ndarray, damping: float) -> np.ndarray:
    return matrix + damping * np.eye(matrix.shape[-1]) * (matrix + 1)
