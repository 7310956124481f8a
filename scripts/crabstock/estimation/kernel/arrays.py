"""The arrays that the objective works on, beside the population's own."""

from typing import NamedTuple

import numpy as np

# The order of Work.terms. One term for each index follows, then one for each size sample,
# then one for each fleet that is driven by effort.
SHORTFALL, RECRUITMENT, PRIORS, FIRST_INDEX = range(4)


class Indices(NamedTuple):
    """Abundance indices, one after another."""

    starts: np.ndarray
    """(indices + 1,): where each index's values begin."""
    mid_month: np.ndarray
    """(indices,): whether it sees the stock at mid-month, as fleets do."""
    season_slot: np.ndarray
    """(indices,): the first of its four seasonal catchability parameters."""
    extra_variance_slot: np.ndarray
    """(indices,): for an index that is weighted by its cv."""
    harmonics: np.ndarray
    """(indices, 12, 4)"""
    step: np.ndarray
    views: np.ndarray
    log_value: np.ndarray
    log_variance: np.ndarray
    """log(1 + cv²)"""


class Compositions(NamedTuple):
    """Size compositions, each of one sample, month and sex."""

    step: np.ndarray
    views: np.ndarray
    term: np.ndarray
    """The term of the objective that each adds to."""
    proportions: np.ndarray
    """(compositions, sizes)"""
    filled: np.ndarray
    """ñ, the number of non-empty classes."""
    entropy: np.ndarray
    """Σ p log p of the observed proportions."""
    weight: float


class Harvests(NamedTuple):
    """The surveyed annual harvests of fleets driven by effort, one fleet after another."""

    fleet: np.ndarray
    starts: np.ndarray
    """(fleets + 1,): where each fleet's years begin."""
    first_step: np.ndarray
    log_kg: np.ndarray


class Observed(NamedTuple):
    indices: Indices
    compositions: Compositions
    harvests: Harvests
    view_sexes: np.ndarray
    """(views, 2): the first and end sex in which each view is not zero."""
    recruitment_sd_range: tuple[float, float]
    least_sd: float


class Coordinates(NamedTuple):
    """How a position in an optimiser's or sampler's space gives the parameter values.

    The position is moved by `centre + scale @ position`. That gives the free coordinates, directly
    or, if `squash` is set, through a logistic function between their bounds.
    """

    centre: np.ndarray
    scale: np.ndarray
    squash: bool
    lower: np.ndarray
    upper: np.ndarray
    slot: np.ndarray
    """The parameter that each free coordinate sets."""
    floor_slot: np.ndarray
    """The parameter that is added to it, to keep the one at least as large as the other."""
    polar: bool
    """Whether the slots of μ and κ are given κ cos(2πμ/12) and κ sin(2πμ/12)."""
    fixed_values: np.ndarray
    prior_mean: np.ndarray
    """(parameters,)"""
    prior_precision: np.ndarray
    """(parameters,)"""


class Work(NamedTuple):
    """The objective's intermediate and extra results."""

    terms: np.ndarray
    slope: np.ndarray
    """(free coordinates,): the derivative of each by its moved position."""
    pull: np.ndarray
    """(free coordinates,): the derivative of minus the log Jacobian by the moved position."""
    seen: np.ndarray
    """(index values,): numbers · view."""
    log_expected: np.ndarray
    """(index values,): the log prediction before the overall catchability."""
    variance: np.ndarray
    """(index values,)"""
    log_catchability: np.ndarray
    """(indices,)"""
    predicted: np.ndarray
    """(sizes,)"""
    effective_size: np.ndarray
    """(compositions,): ν̂."""
    all_bar: np.ndarray
    """The memory of every array of derivatives that must start at zero."""
