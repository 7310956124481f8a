"""The arrays that the kernel works on.

A size axis is padded (see lanes.py). Steps are months and, like years, count from the start of
the warm-up. A *view* is a vector over sex and size whose product with the numbers is something
of interest, such as a fleet's exploitable biomass or a survey's catch.
"""

from typing import NamedTuple

import numpy as np

ABSENT = -1
"""In place of the slot of a parameter that the model does not have."""

# The first axis of Growth.bands. A reverse matrix is the transpose.
MONTH, MONTH_REVERSE, SINCE_NEW_YEAR, SINCE_NEW_YEAR_REVERSE = range(4)


class Growth(NamedTuple):
    """Growth matrices, with only their non-zero bands stored."""

    bands: np.ndarray
    """(4, sexes, 13 months, blocks, 3): offset in `entries`, first and end source class."""
    entries: np.ndarray
    """For each block of destination classes, one block for each source class."""


class Life(NamedTuple):
    """Fixed biology."""

    weight_kg: np.ndarray
    """(sexes, sizes)"""
    mature_kg: np.ndarray
    """(sexes, sizes): maturity × weight, and zero for a sex that does not count as spawners."""
    spawning_fraction: np.ndarray
    """(12,)"""
    recruit_sizes: np.ndarray
    """(sexes, sizes), summing to one."""
    remove_after_growth: bool


class Unfished(NamedTuple):
    """What growth alone does within a year. Mortality is a common factor, applied later."""

    annual_growth: np.ndarray
    """(sexes, from, to)"""
    recruits_grown: np.ndarray
    """(sexes, month recruited, 13 months, sizes): recruit sizes at the start of a later month."""
    mature_kg_by_month: np.ndarray
    """(sexes, 12, sizes): a month's share of the spawning index, by size at the year's start."""


class Curves(NamedTuple):
    """How selectivity and retention curves, and then views, are made from the parameters.

    view = selectivity × (constant + retained × retention)
    """

    sizes: np.ndarray
    """(classes,): midpoints in the parameters' unit."""
    slots: np.ndarray
    """(curves, 4): l50, slope, ABSENT, ABSENT, or a dome's rising, diff, falling, asymptote.
    Curve 0 is zero everywhere."""
    shift: np.ndarray
    """(curves,): added to a logistic's l50."""
    view_curves: np.ndarray
    """(views, sexes, 2): the selectivity and the retention curve."""
    constant: np.ndarray
    """(views, sexes, sizes)"""
    retained: np.ndarray
    """(views, sexes, sizes)"""


class Slots(NamedTuple):
    """Where the parameters of mortality and recruitment are in the vector of values."""

    natural_mortality: int
    gamma: int
    xi: int
    mu: int
    kappa: int
    second_mu: int
    first_peak_share: int
    covariate: int
    zeta: int


class Timeline(NamedTuple):
    """What happens in each month of the warm-up and the assessed years."""

    warm_up_years: int
    fishing: np.ndarray
    """(steps, fleets): catch in kg, or effort for a fleet that is driven by effort."""
    by_mortality: np.ndarray
    """(fleets,): whether a fleet is driven by effort."""
    catchability_slot: np.ndarray
    """(fleets,): for a fleet driven by effort, the log of its fishing mortality a unit."""
    fleet_views: np.ndarray
    """(steps, fleets, 2): the views of weight that would be kept, and of crabs that would die."""
    fished_sexes: np.ndarray
    """Sexes stepped month by month."""
    unfished_sexes: np.ndarray
    """Sexes stepped a year at a time, since nothing but natural mortality removes them."""
    observed: np.ndarray
    """(steps, sexes): where the numbers of an unfished sex are wanted."""
    fixed_season: np.ndarray
    """(12,): the share of recruits in each month, if that is not estimated."""
    covariate: np.ndarray
    """(assessed years,): the covariate of log recruitment."""


class Model(NamedTuple):
    """All that the parameters do not change."""

    growth: Growth
    life: Life
    unfished: Unfished
    curves: Curves
    slots: Slots
    timeline: Timeline


class Derived(NamedTuple):
    """What follows from the parameters before any fishing."""

    curves: np.ndarray
    """(curves, sizes)"""
    views: np.ndarray
    """(views, sexes, sizes)"""
    season: np.ndarray
    """(12,): the share of a year's recruits that arrives in each month."""
    deviation: np.ndarray
    """(assessed years,): η."""
    year_class: np.ndarray
    """(sexes, 13 months, sizes): what one recruit of this year has become, unfished."""
    spawning_weight: np.ndarray
    """(sexes, sizes): an unfished crab's part in the spawning index, by size at new year."""
    spawning_per_recruit: np.ndarray
    """(sexes,): an unfished recruit's part in the spawning index of its first year."""
    equilibrium: np.ndarray
    """(sexes, sizes): unfished numbers per annual recruit, at new year."""


class Months(NamedTuple):
    """The stock and its fishing in each step."""

    numbers: np.ndarray
    """(sexes, steps + 1, sizes): at the start of the month, its recruits included.

    The derivatives are too many to clear at each call without evicting the processor's cache. So
    the reverse pass clears each row once it has used it."""
    between: np.ndarray
    """(sexes, sizes): the latest month after the first of growth and removal."""
    recruits: np.ndarray
    """(steps + 1,): those added at the start of the month."""
    fishing: np.ndarray
    """(steps, fleets): catch in kg, or fishing mortality."""
    exploitable: np.ndarray
    """(steps, fleets): B1, in kg."""
    asked: np.ndarray
    """(steps, fleets): the harvest rate that the catch would need."""
    rate: np.ndarray
    """(steps, fleets): u."""
    root: np.ndarray
    """(steps, fleets): √(1 − u)."""
    escape: np.ndarray
    """(steps,): Π √(1 − u), the share of B1 that is left at mid-month."""


class Annual(NamedTuple):
    """The stock in each year."""

    numbers: np.ndarray
    """(years + 1, sexes, sizes): at new year, for the unfished sexes."""
    recruits: np.ndarray
    """(years,)"""
    spawning: np.ndarray
    """(years + 1,): E0, then each year's spawning index, in kg."""


class Run(NamedTuple):
    """One run of the model, or the derivatives of the objective with respect to it."""

    values: np.ndarray
    """(parameters,)"""
    derived: Derived
    months: Months
    annual: Annual
