"""From a position in an optimiser's or sampler's space to parameter values and their priors."""

import math

import numpy as np

from crabstock.estimation.kernel.arrays import Coordinates, Work
from crabstock.population.kernel.arrays import ABSENT, Slots
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.recruitment import RADIANS_A_MONTH
from crabstock.population.kernel.views import logistic


@step
def set_values(
    space: Coordinates, slots: Slots, position: np.ndarray, work: Work, values: np.ndarray
) -> float:
    """Return minus the log of the priors and of the transform's Jacobian."""
    for slot in range(len(values)):
        values[slot] = space.fixed_values[slot]
    cost = 0.0
    for i in range(len(position)):
        free = space.centre[i]
        for j in range(len(position)):
            free += space.scale[i, j] * position[j]
        work.slope[i], work.pull[i] = 1.0, 0.0
        if space.squash:
            share, rest = logistic(free), logistic(-free)
            width = space.upper[i] - space.lower[i]
            free = space.lower[i] + width * share
            work.slope[i], work.pull[i] = width * share * rest, share - rest
            cost -= math.log(work.slope[i])
        values[space.slot[i]] = free
    for i in range(len(position)):
        if space.floor_slot[i] != ABSENT:
            values[space.slot[i]] += values[space.floor_slot[i]]
    for slot in range(len(values)):
        cost += 0.5 * space.prior_precision[slot] * (values[slot] - space.prior_mean[slot]) ** 2
    if space.polar:
        x, y = values[slots.mu], values[slots.kappa]
        values[slots.mu] = (math.atan2(y, x) / RADIANS_A_MONTH) % 12.0
        values[slots.kappa] = math.sqrt(x * x + y * y)
    return cost


@step
def reverse_set_values(
    space: Coordinates,
    slots: Slots,
    work: Work,
    values: np.ndarray,
    values_bar: np.ndarray,
    position_bar: np.ndarray,
) -> None:
    x, y = 0.0, 0.0
    if space.polar:
        angle, kappa = RADIANS_A_MONTH * values[slots.mu], max(values[slots.kappa], 1e-300)
        cos, sin = math.cos(angle), math.sin(angle)
        x, y = kappa * cos, kappa * sin
        across, along = values_bar[slots.mu] / (RADIANS_A_MONTH * kappa), values_bar[slots.kappa]
        values_bar[slots.mu] = along * cos - across * sin
        values_bar[slots.kappa] = along * sin + across * cos
    for slot in range(len(values)):
        value = values[slot]
        if space.polar and slot in (slots.mu, slots.kappa):
            value = x if slot == slots.mu else y
        values_bar[slot] += space.prior_precision[slot] * (value - space.prior_mean[slot])
    for i in range(len(position_bar)):
        position_bar[i] = 0.0
        if space.floor_slot[i] != ABSENT:
            values_bar[space.floor_slot[i]] += values_bar[space.slot[i]]
    for i in range(len(position_bar)):
        moved_bar = values_bar[space.slot[i]] * work.slope[i] + work.pull[i]
        for j in range(len(position_bar)):
            position_bar[j] += space.scale[i, j] * moved_bar
