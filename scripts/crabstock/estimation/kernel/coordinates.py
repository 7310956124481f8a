"""From a position in an optimiser's or sampler's space to parameter values and their priors."""

import math

import numpy as np

from crabstock.config.scales import Link
from crabstock.estimation.kernel.arrays import Coordinates, Priors, Work
from crabstock.population.kernel.arrays import ABSENT
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.program import logistic
from crabstock.population.kernel.vectors import add_to, clear, dot

RADIANS_A_MONTH = math.pi / 6.0
EXPONENTIAL, STEEPNESS = int(Link.EXPONENTIAL), int(Link.STEEPNESS)


@step
def set_values(space: Coordinates, position: np.ndarray, work: Work, values: np.ndarray) -> float:
    """Return minus the log of the priors and of the transform's Jacobian."""
    for slot in range(len(values)):
        values[slot] = space.fixed_values[slot]
    clear(work.padded)
    cost = 0.0
    for i in range(len(position)):
        free = position[i]
        if space.squash:
            carried = dot(space.carry[i, :i], work.padded)
            logit = space.centre[i] + space.spread[i] * position[i] + carried
            share, rest = logistic(logit), logistic(-logit)
            width = space.upper[i] - space.lower[i]
            free = space.lower[i] + width * share
            work.slope[i], work.pull[i] = width * share * rest, share - rest
            work.padded[i] = free - space.middle[i]
            cost -= math.log(work.slope[i])
        values[space.slot[i]] = math.exp(free) if space.in_logs[i] else free
    for i in range(len(position)):
        if space.floor_slot[i] != ABSENT:
            values[space.slot[i]] += values[space.floor_slot[i]]
    shear = space.shear
    for n in range(len(shear.slot)):
        divisor = 1.0 + logistic(values[shear.xi_slot]) * shear.excess[n]
        values[shear.slot[n]] += math.log(divisor / shear.at_best[n])
    for n in range(len(space.sex_slots)):
        values[space.sex_slots[n, 0]] += math.log(math.cosh(0.5 * values[space.sex_slots[n, 1]]))
    for n in range(len(space.priors.slot)):
        part, work.prior_slope[n] = prior(
            space.priors, n, values[space.priors.slot[n]], space.squash
        )
        cost += part
    for n in range(len(space.polar_slots)):
        mu, kappa = space.polar_slots[n, 0], space.polar_slots[n, 1]
        x, y = values[mu], values[kappa]
        values[mu] = (math.atan2(y, x) / RADIANS_A_MONTH) % 12.0
        values[kappa] = math.sqrt(x * x + y * y)
    return cost


@step
def reverse_set_values(
    space: Coordinates,
    work: Work,
    values: np.ndarray,
    values_bar: np.ndarray,
    position_bar: np.ndarray,
) -> None:
    for n in range(len(space.polar_slots)):
        mu, kappa = space.polar_slots[n, 0], space.polar_slots[n, 1]
        cos, sin = math.cos(RADIANS_A_MONTH * values[mu]), math.sin(RADIANS_A_MONTH * values[mu])
        across = values_bar[mu] / (RADIANS_A_MONTH * max(values[kappa], 1e-300))
        along = values_bar[kappa]
        values_bar[mu], values_bar[kappa] = along * cos - across * sin, along * sin + across * cos
    for n in range(len(space.priors.slot)):
        values_bar[space.priors.slot[n]] += work.prior_slope[n]
    for n in range(len(space.sex_slots)):
        deviation, ratio = space.sex_slots[n, 0], space.sex_slots[n, 1]
        values_bar[ratio] += 0.5 * math.tanh(0.5 * values[ratio]) * values_bar[deviation]
    shear = space.shear
    for n in range(len(shear.slot)):
        share = logistic(values[shear.xi_slot])
        rise = share * (1.0 - share) * shear.excess[n] / (1.0 + share * shear.excess[n])
        values_bar[shear.xi_slot] += rise * values_bar[shear.slot[n]]
    for i in range(len(position_bar)):
        if space.floor_slot[i] != ABSENT:
            values_bar[space.floor_slot[i]] += values_bar[space.slot[i]]
    clear(work.padded)
    for i in range(len(position_bar) - 1, -1, -1):
        slot = space.slot[i]
        position_bar[i] = values_bar[slot] * (values[slot] if space.in_logs[i] else 1.0)
        if space.squash:
            logit_bar = (position_bar[i] + work.padded[i]) * work.slope[i] + work.pull[i]
            add_to(work.padded, logit_bar, space.carry[i, :i])
            position_bar[i] = logit_bar * space.spread[i]


@step
def prior(priors: Priors, n: int, value: float, as_density: bool) -> tuple[float, float]:
    """Minus the log prior, and its derivative.

    A best fit should not depend on the coordinates, so there it is only ½ z². Sampling needs a
    density over the coordinate, and so the Jacobian from that to the scale of the prior.
    """
    # y is on the prior's scale. rise is dy / dvalue, and bend is d log(rise) / dvalue.
    y, rise, bend = value, 1.0, 0.0
    if priors.link[n] == EXPONENTIAL:
        y, rise, bend = math.exp(value), math.exp(value), 1.0
    elif priors.link[n] == STEEPNESS:
        power = math.exp(value)
        y, rise = (1.0 + power) / (5.0 + power), 4.0 * power / (5.0 + power) ** 2
        bend = (5.0 - power) / (5.0 + power)
    y, rise = priors.factor[n] * y, priors.factor[n] * rise
    if priors.is_lognormal[n]:
        y, rise, bend = math.log(y), rise / y, bend - rise / y
    z = (y - priors.mean[n]) / priors.sd[n]
    cost, slope = 0.5 * z * z, z * rise / priors.sd[n]
    if as_density:
        cost, slope = cost - math.log(rise), slope - bend
        if priors.in_logs[n]:
            cost, slope = cost - math.log(value), slope - 1.0 / value
    return cost, slope
