"""The arrays that the objective works on, beside the population's own."""

from typing import NamedTuple

import numpy as np

from crabstock.population.kernel.arrays import Months, Schedule

# Two places in Work.terms. Every other term names its own place.
SHORTFALL, PRIORS = 0, 2
# When an index sees the stock.
AT_START, AT_MID_MONTH, AS_CATCH = range(3)
PUBLISHED, MULTINOMIAL, DIRICHLET_MULTINOMIAL, ROBUST_NORMAL, DIRICHLET = range(5)


class Indices(NamedTuple):
    """Series of lognormal values, one after another. A value is the sum of its parts, of which
    an annual catch has one for each month."""

    starts: np.ndarray
    """(series + 1,): where each one's values begin."""
    timing: np.ndarray
    fleet: np.ndarray
    """(series,): for a catch."""
    term: np.ndarray
    weight: np.ndarray
    shift_row: np.ndarray
    """(series,): the log of the catchability that parameters set, for each value."""
    power_row: np.ndarray
    """(series,): the power of the stock that each value follows."""
    variance_row: np.ndarray
    """(series,): each value's variance, or ABSENT to estimate one from the residuals."""
    log_value: np.ndarray
    is_relative: np.ndarray
    """(values,): whether the catchability that fits best multiplies it too."""
    first_part: np.ndarray
    """(values + 1,)"""
    step: np.ndarray
    """(parts,)"""
    views: np.ndarray


class Compositions(NamedTuple):
    """Size compositions, each of one sample and month. Their cells are size classes, or else
    bins, side by side for each sex that is fitted jointly."""

    step: np.ndarray
    views: np.ndarray
    """(compositions, 2): the second is ABSENT unless sexes are fitted jointly."""
    is_fishery: np.ndarray
    """Whether its gear is a fleet."""
    pooling: np.ndarray
    """The row of `cell_of` that applies, or ABSENT where each class is a cell."""
    cell_of: np.ndarray
    """(poolings, 2 × sizes)"""
    cells: np.ndarray
    """How many there are, with any padding between the sexes."""
    term: np.ndarray
    likelihood: np.ndarray
    weight: np.ndarray
    input_size: np.ndarray
    theta_row: np.ndarray
    proportions: np.ndarray
    """(compositions, cells)"""
    precision: np.ndarray
    """(compositions, cells): the robust normal's n / v, and zero for padding."""
    filled: np.ndarray
    """ñ, the number of non-empty cells."""
    filled_blocks: np.ndarray
    """(compositions, 2): where the blocks that hold them start and end."""
    constant: np.ndarray
    """The part of the term that depends on the data alone."""


class Tagged(NamedTuple):
    """A release is the crabs of one group that were tagged in one month and size class. Tags are in
    order of release. Their steps count along a schedule of their own."""

    schedule: Schedule
    """Its groups are overwritten with those of each release's sex."""
    population_step: np.ndarray
    """(steps,): the one whose harvest rates apply, or ABSENT for none."""
    first_tag: np.ndarray
    """(releases + 1,)"""
    group: np.ndarray
    """(releases,)"""
    release_step: np.ndarray
    release_sizes: np.ndarray
    """(releases, sizes)"""
    first_size: np.ndarray
    """(releases,): the start of the first block that holds any."""
    recapture_step: np.ndarray
    """(tags,), rising within a release."""
    views: np.ndarray
    weight: np.ndarray
    measured: np.ndarray
    """(tags, sizes): the chance of the size at recapture, for a crab of each class."""
    term: int


class Observed(NamedTuple):
    indices: Indices
    compositions: Compositions
    tags: Tagged
    penalties: np.ndarray
    """(penalties, 2): a row that holds one number, and the term that it adds to."""
    groups: np.ndarray
    least_sd: float


class Priors(NamedTuple):
    """Normal priors, each on factor × link(value) or on the log of that."""

    slot: np.ndarray
    link: np.ndarray
    factor: np.ndarray
    is_lognormal: np.ndarray
    mean: np.ndarray
    sd: np.ndarray
    in_logs: np.ndarray
    """Whether the parameter's coordinate is its log."""


class Shear(NamedTuple):
    """Moves each recruitment deviation so as to undo what ξ does to that year's recruits.

    The data know the recruits far better than ξ, and would otherwise bend the posterior sharply.
    At a spawning ratio s the curve gives s / (1 + c (s − 1)), where c is the logistic of ξ.
    """

    xi_slot: int
    slot: np.ndarray
    excess: np.ndarray
    """s − 1 at the best fit."""
    at_best: np.ndarray
    """1 + c (s − 1) there."""


class Coordinates(NamedTuple):
    """How a position in an optimiser's or sampler's space gives the parameter values.

    For fitting, the position is the free coordinates themselves. For sampling, coordinate i is a
    logistic function, between its bounds, of centre + spread × position + carry · (the earlier
    coordinates − their middles). Later coordinates follow the earlier ones' bounded values, and so
    stop where those do. Following their logits would bend the posterior near every bound.
    """

    squash: bool
    centre: np.ndarray
    spread: np.ndarray
    carry: np.ndarray
    """(coordinates, padded coordinates), zero on and above the diagonal."""
    middle: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    slot: np.ndarray
    """The parameter that each free coordinate sets."""
    in_logs: np.ndarray
    """Whether the coordinate is the parameter's log."""
    floor_slot: np.ndarray
    """The parameter that is added to it, to keep the one at least as large as the other."""
    polar_slots: np.ndarray
    """(seasons, 2): those of each μ and κ that are given κ cos(2πμ/12) and κ sin(2πμ/12)."""
    shear: Shear
    sex_slots: np.ndarray
    """(years, 2): a recruitment deviation, and the sex ratio s of its year. Adding log cosh(s / 2)
    to the deviation leaves each sex's log recruits, which the data know, linear in both."""
    fixed_values: np.ndarray
    priors: Priors


class Work(NamedTuple):
    """The objective's intermediate and extra results."""

    terms: np.ndarray
    slope: np.ndarray
    """(free coordinates,): the derivative of each by its logit."""
    pull: np.ndarray
    """(free coordinates,): the derivative of minus the log Jacobian by the logit."""
    padded: np.ndarray
    """(padded coordinates,): each less its middle, and later the derivatives by that."""
    prior_slope: np.ndarray
    """(priors,)"""
    seen: np.ndarray
    """(parts,): numbers · view."""
    expected: np.ndarray
    """(index values,): the sum of the parts."""
    log_stock: np.ndarray
    """(index values,): its log."""
    log_expected: np.ndarray
    """(index values,): the log prediction, before any catchability that is left to fit best."""
    variance: np.ndarray
    """(index values,)"""
    log_catchability: np.ndarray
    """(series,): that which fits best."""
    selected: np.ndarray
    """(2 × sizes,)"""
    predicted: np.ndarray
    """(cells,)"""
    predicted_bar: np.ndarray
    effective_size: np.ndarray
    """(compositions,)"""
    tagged: Months
    """One release at a time."""
    tagged_bar: Months
    recaptured: np.ndarray
    """(tags, sizes): the predicted share of each class."""
    all_bar: np.ndarray
    """The memory of every array of derivatives that must start at zero."""
