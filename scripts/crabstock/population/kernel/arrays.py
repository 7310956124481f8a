"""The arrays that the kernel works on.

A size axis is padded (see lanes.py). Steps are months and, like years, count from the start of
the warm-up. A *group* is the crabs that share a biology, such as one sex. A *row* is a place in the
memory that the program fills. A *view* is a row for each group, and its product with the numbers
is something of interest, such as a fleet's exploitable biomass or a survey's catch.
"""

from typing import NamedTuple

import numpy as np

ABSENT = -1
"""In place of an index that does not apply."""
EMPTY = -1
"""In place of the row of a view that is zero for a group."""

FORWARD, REVERSE = range(2)
STILL = 0
"""The transition of a month in which no crab grows or changes group, and its matrix."""
# Where a growth matrix comes from: the model's own arrays, a row that lists its upper triangle, or
# the rows a and b of a negative binomial jump.
FIXED, LISTED, JUMPS = range(3)
QUEUE = 8
# The columns of a route.
ORIGIN, DESTINATION, MATRIX, SHARE, SHARE_IS_ESTIMATED = range(5)

# The views of a month. The weight is that of the crabs alive at mid-month.
MORTALITY, SURVIVAL, SPAWNING, WEIGHT = range(4)
# The views of a fleet: what its catch counts, the crabs that die, the weight that it keeps, and
# that weight times its relative price.
COUNTED, KILLED, KEPT, PRICED = range(4)
# The rows of `Months.exposure`: Z, the share e^−Z that is spared, the mean share φ = (1 − e^−Z) / Z
# that is present during the month, and the numbers times dφ/dZ.
TOTAL, SPARED, PRESENT, FALL = range(4)


class Program(NamedTuple):
    """The first layer: operations on rows of one memory, which starts with the parameters."""

    operations: np.ndarray
    """(operations, 6): the kind, the result's row, two operands, the length and the width."""
    fitted: int
    """The objective needs only this many of them."""
    picks: np.ndarray
    """The places that TAKE reads."""
    matrices: np.ndarray
    """The entries that MATRIX multiplies by."""


class Matrices(NamedTuple):
    """Growth matrices, with only their non-zero bands stored. One that parameters set is written
    here before each use, so the arrays hold that of the latest stock."""

    bands: np.ndarray
    """(directions, matrices, blocks, 3): offset in `entries`, first and end source class."""
    entries: np.ndarray
    """For each block of destination classes, one block for each source class."""
    entries_bar: np.ndarray
    """In the reverse direction's places. Each is cleared once it has been used."""
    waiting: np.ndarray
    """(matrices, 2, QUEUE, sizes): numbers, and the derivatives by what they grew to, whose
    products are yet to be added to those."""
    waiting_count: np.ndarray
    """(matrices,)"""
    recipes: np.ndarray
    """(matrices, 4): the kind, two of `Growth.rows`, and where its entries start."""
    is_written: np.ndarray
    """(matrices,)"""
    class_numbers: np.ndarray
    """(sizes,): 0, 1, 2 and so on."""
    classes: int


class Growth(NamedTuple):
    """A transition is a month's routes. A route takes a group through a matrix, and a share of the
    crabs at each new size to a group."""

    matrices: Matrices
    rows: np.ndarray
    """Where the shares, and the recipes' rows, are in the memory."""
    routes: np.ndarray
    """(routes, 5), in order of transition, origin and matrix. A share is one of `rows`."""
    first_route: np.ndarray
    """(transitions, groups + 1): where the routes out of each group begin."""
    is_mixing: np.ndarray
    """(transitions,): false if each group has one route, which keeps all its crabs."""
    is_estimated: np.ndarray
    """(transitions,): whether parameters set any of its matrices."""
    scratch: np.ndarray
    """(2, sizes)"""


class Settling(NamedTuple):
    """Working space for finding an equilibrium. A *link* is a route in one month, and a *state* is
    a group at the start of one of 13 months, both in the order in which they are solved."""

    links: np.ndarray
    """(links, 3): the state that each leaves, the one that it enters, and its matrix."""
    shares: np.ndarray
    """(links, 4, sizes): the shares left before the matrix, after it and in the same class, and
    then the numbers that enter it."""
    inflow: np.ndarray
    """(links, LANES): what has come through the matrix to a block's classes from others."""
    from_start: np.ndarray
    """(states, sizes): what is left in each class of one group's crabs at the start."""
    staying: np.ndarray
    """(groups, groups, sizes): A's entries within a class, by the group entered and that left."""
    one_class: np.ndarray
    """(states,)"""
    numbers: np.ndarray
    """(groups, sizes)"""


class Life(NamedTuple):
    """What holds in every month."""

    growth: Growth
    recruit_sizes: np.ndarray
    """(groups,): the row of the shares in which each group's recruits arrive."""
    recruit_sizes_are_estimated: bool
    spawning_fraction: np.ndarray
    """(12,)"""
    remove_after_growth: bool
    mortality_is_estimated: bool
    """If not, the derivatives by natural mortality are left out."""
    settling: Settling


class Schedule(NamedTuple):
    """What holds in each of some months."""

    views: np.ndarray
    """(views, groups): the rows of each view."""
    first_size: np.ndarray
    """(views, groups): the classes under this are zero, as those under a legal size often are."""
    transition: np.ndarray
    """(steps,)"""
    month_views: np.ndarray
    """(steps, 4)"""
    fleet_views: np.ndarray
    """(steps, fleets, 4)"""
    by_mortality: np.ndarray
    """(fleets,): whether a fleet's fishing is a mortality, and not a catch."""
    groups: np.ndarray
    """Those that are stepped. No route leads out of them."""
    first_fleet: np.ndarray
    """(fished areas + 1,): where each area's fleets begin. Only they compete with each other."""


class Rows(NamedTuple):
    """Where the program leaves what drives the population."""

    recruit_scale: int
    """(years, groups): recruits, if spawners were at their unfished level."""
    unfished_recruits: int
    """(groups,)"""
    inverse_compensation: int
    """(years,): 1 / r = (1 − h) / 4h. Zero makes recruitment independent of spawners."""
    season: int
    """(groups, 12): the share of an unfished year's recruits that arrives in each month."""
    yearly_season: np.ndarray
    """(years,): the same row for each year."""
    fishing_scale: int
    """(years, fleets): the multiplier on a catch, or the mortality of a unit of effort."""
    start_view: int
    """The view that holds the starting numbers, or ABSENT to start unfished."""


class Timeline(NamedTuple):
    """The warm-up and the assessed years."""

    schedule: Schedule
    fishing: np.ndarray
    """(steps, fleets): catch, or effort."""
    needs_equilibrium: bool
    fished: Schedule
    """The same months without a sex that only natural causes kill, and that never changes."""
    unfished: Schedule
    """That sex, if there is one, with no fleets."""
    opening: Schedule
    """A year at the settings that held before the first, in which the unfished stock settles."""
    fished_opening: Schedule
    transitions: np.ndarray
    """Those of both."""
    observed: np.ndarray
    """The steps in which the unfished sex's numbers are wanted, by their month of the year."""


class Model(NamedTuple):
    """All that the parameters do not change."""

    program: Program
    rows: Rows
    life: Life
    timeline: Timeline


class Months(NamedTuple):
    """The stock and its fishing in each step."""

    numbers: np.ndarray
    """(groups, steps + 1, sizes): at the start of the month, its recruits included.

    The derivatives are too many to clear at each call without evicting the processor's cache. So
    the reverse pass clears each row once it has used it."""
    during: np.ndarray
    """Their mean during a month of instantaneous fishing, in the classes that it reaches."""
    reached: np.ndarray
    """(steps, groups): the start of the first block of those, or the end if there are none."""
    survivors: np.ndarray
    """(groups, steps, sizes): those that go on to grow, where deaths come first."""
    between: np.ndarray
    """(groups, 2, sizes): the latest month's after growth, where that comes first. Then scratch."""
    recruits: np.ndarray
    """(steps + 1, groups): those added at the start of the month."""
    fishing: np.ndarray
    """(steps, fleets): catch, or fishing mortality."""
    exploitable: np.ndarray
    """(steps, fleets): B1, in the unit of the catch, where a catch was taken."""
    asked: np.ndarray
    """(steps, fleets): the rate that the catch would need."""
    rate: np.ndarray
    """(steps, fleets): u, or F if fishing is instantaneous."""
    root: np.ndarray
    """(steps, fleets): √(1 − u). This and `escape` are one if fishing is instantaneous."""
    escape: np.ndarray
    """(steps, fleets): Π √(1 − u) over the fleet's area, the share of B1 left at mid-month."""
    is_fished: np.ndarray
    """(steps,)"""
    is_instantaneous: bool
    exposure: np.ndarray
    """(groups, 4, sizes): of the latest month's instantaneous fishing."""
    catching: np.ndarray
    """(fleets,): starts with those whose F that month solves for."""
    equations: np.ndarray
    """(fleets, fleets + 2): Newton's matrix for those, a right-hand side, and C / F."""


class Annual(NamedTuple):
    """The stock in each year."""

    recruits: np.ndarray
    """(years, groups)"""
    spawning: np.ndarray
    """(years + 1,): E0, then each year's spawning index, in kg."""


class YearClass(NamedTuple):
    """The unfished sex's share of R0 recruits, through their life."""

    months: Months
    spawning: np.ndarray
    """(ages,): their part in the spawning index in each year of it."""
    first_size: np.ndarray
    """(ages,): the classes under this are empty."""
    strength: np.ndarray
    """(ages + years,): each year's recruits over those, and one for the years before the first."""
    parts: np.ndarray
    """A block for each of those, in which its derivative is gathered."""
    no_recruits: np.ndarray
    """(groups,)"""


class Run(NamedTuple):
    """One run of the model, or the derivatives of the objective with respect to it."""

    values: np.ndarray
    """(parameters,): the start of `memory`."""
    memory: np.ndarray
    settled: Months
    """An unfished year that repeats itself."""
    year_class: YearClass
    months: Months
    annual: Annual
