"""Several searches for the best fit, since one can stop at a minimum that is not the lowest."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.special import expit

from crabstock.estimation.minimise import Minimum, descend, finish
from crabstock.estimation.problem import Objective, Problem
from crabstock.estimation.space import Space
from crabstock.log import progress_if_slow
from crabstock.seeds import random_stream

SCATTERED_STARTS = 9
AGREEING = 3
"""Searching ends once this many have reached the lowest minimum so far."""
LEAST_SEARCHES = 5
"""The first three share one start, so they can agree on a minimum that is only the nearest."""
CALLS_A_PARAMETER = 200
"""It also ends once it has cost this many runs of the model, as it will on a broken surface."""
SAME_SEARCH = 0.05
"""Searches stop just short of their minimum, so those that differ by less than this agree."""
SPREAD = 0.2
"""Of a scattered start on the logit scale: 5% of a parameter's range, in the middle of it."""
LATE_ROLES = (
    *(
        "zeta",
        "deviation",
        "recruitment_autocorrelation",
        "sex_ratio",
        "natural_mortality",
        "mortality",
        "mortality_multiple",
    ),
    *("theta", "extra_variance", "xi"),
    *("change", "yearly_change", "hyperstability", "harvest_multiplier"),
)
"""These can make up for a wrong scale or selectivity, so they wait until those are about right."""
ROUGHLY = (40, 60)
CATCH_SHARES = (0.3, 0.6, 0.85)


def best_of_searches(
    problem: Problem, objective: Objective, also_from: np.ndarray | None = None
) -> tuple[Minimum, tuple[float, ...]]:
    """The lowest minimum, and the objective at which each search ended."""
    space, positions, ends = problem.space, [], []
    for position in _descents(problem, objective, also_from):
        positions.append(position)
        ends.append(float(np.nan_to_num(objective.value(position), nan=np.inf)))
        progress_if_slow(
            f"Search {len(ends)} ended at {ends[-1]:,.2f}, and the best at {min(ends):,.2f}"
        )
        is_spent = objective.calls > CALLS_A_PARAMETER * objective.size and len(ends) > AGREEING
        agreeing = sum(end < min(ends) + SAME_SEARCH for end in ends)
        if is_spent or (agreeing >= AGREEING and len(ends) >= LEAST_SEARCHES):
            break
    best = finish(objective, positions[np.argmin(ends)], space.lower, space.upper)
    return best, tuple(ends)


def _descents(
    problem: Problem, objective: Objective, also_from: np.ndarray | None
) -> Iterator[np.ndarray]:
    space = problem.space
    at_once = partial(descend, objective, lower=space.lower, upper=space.upper)
    if also_from is not None:
        yield at_once(also_from)
    yield in_phases(problem, objective, space.start)
    yield at_once(space.start)
    for number in range(SCATTERED_STARTS + 1):
        # The fit has no random stream of its own, so that it never depends on the config's seed.
        start = scattered(space, random_stream(0, "search", number), 2) if number else space.start
        yield at_once(start if number % 2 else _with_rising_catch(problem, start))


def in_phases(problem: Problem, objective: Objective, start: np.ndarray) -> np.ndarray:
    space = problem.space
    is_late = np.isin(space.roles, LATE_ROLES)
    if not is_late.all():
        lower, upper = (np.where(is_late, start, bound) for bound in (space.lower, space.upper))
        start = descend(objective, start, lower, upper, ROUGHLY)
    return descend(objective, start, space.lower, space.upper)


def _with_rising_catch(problem: Problem, position: np.ndarray) -> np.ndarray:
    """A stock that cannot supply its catch collapses, and the gradient then says little. So fit to
    a light catch first, and raise it by steps."""
    space = problem.space
    for share in CATCH_SHARES:
        eased = problem.objective(catch_share=share)
        position = descend(eased, position, space.lower, space.upper, ROUGHLY)
    return position


def scattered(space: Space, rng: np.random.Generator, width: float = 1.0) -> np.ndarray:
    """A start near the generic one."""
    share = expit(space.unbounded(space.start) + rng.normal(0, width * SPREAD, len(space.start)))
    return space.lower + share * (space.upper - space.lower)
