"""What holds for every month of a run."""

from typing import NamedTuple

import numpy as np

from crabstock.population.kernel.arrays import Life, Months, Schedule
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.vectors import reverse_see, see


class Conditions(NamedTuple):
    life: Life
    schedule: Schedule
    memory: np.ndarray
    first_size: int
    """The start of a block, under which the classes are empty, and are neither read nor written."""


@step
def takes_a_catch(schedule: Schedule, months: Months, t: int, fleet: int) -> bool:
    return months.fishing[t, fleet] != 0.0 and not schedule.by_mortality[fleet]


@step
def seen(given: Conditions, view: int, months: Months, t: int, by_fleet: bool) -> float:
    schedule = given.schedule
    return see(given.memory, schedule, view, schedule.groups, months, t, by_fleet, given.first_size)


@step
def reverse_seen(
    given: Conditions,
    memory_bar: np.ndarray,
    view: int,
    months: Months,
    bar: Months,
    t: int,
    by_fleet: bool,
    seen_bar: float,
) -> None:
    schedule, first = given.schedule, given.first_size
    common = given.memory, memory_bar, schedule, view, schedule.groups
    reverse_see(*common, months, bar, t, by_fleet, seen_bar, first)
