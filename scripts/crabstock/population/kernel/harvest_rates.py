"""Harvest rates, as monthly fractions, of fleets that compete for the same crabs."""

import math

import numpy as np

from crabstock.population.kernel.arrays import Months
from crabstock.population.kernel.compiled import step

BEND = 0.8
"""Harvest rates up to this are taken as asked. Above it they bend smoothly toward CEILING."""
CEILING = 0.99
SHORTFALL_WEIGHT = 1000.0
"""The penalty is this × log(catch asked / catch supplied)²."""
TOLERANCE = 1e-9
"""On the last sweep's change in the rates after the first. An earlier rate was solved without
that change, so its relative error is about half of it."""
MAX_SWEEPS = 500
LIGHT = 0.5
"""While the catches sum to less than this share of the stock, no rate can reach BEND."""
NEWTON_TOLERANCE = 1e-5
"""On the last step times the catches' share. The error that is left is about its square."""
TINY_KG = 1e-30


@step
def bounded(asked: float) -> float:
    if asked <= BEND:
        return asked
    return BEND + (CEILING - BEND) * math.tanh((asked - BEND) / (CEILING - BEND))


@step
def caught_share(months: Months, t: int, fleet: int) -> float:
    """Of the crabs that a fleet meets: u_f Π_{g≠f} √(1 − u_g), or an instantaneous F."""
    return months.rate[t, fleet] * months.escape[t, fleet] / months.root[t, fleet]


@step
def reverse_caught_share(months: Months, bar: Months, t: int, fleet: int, share_bar: float) -> None:
    if months.is_instantaneous:
        bar.rate[t, fleet] += share_bar
        return
    rate, others = months.rate[t, fleet], months.escape[t, fleet] / months.root[t, fleet]
    bar.escape[t, fleet] += share_bar * rate / months.root[t, fleet]
    bar.rate[t, fleet] += share_bar * others * (1.0 + 0.5 * rate / (1.0 - rate))


@step
def solve_rates(months: Months, t: int, by_mortality: np.ndarray, first: int, end: int) -> float:
    """Solve u_f = C_f / (B1_f Π_{g≠f} √(1 − u_g)) for one area's fleets, and return the penalty for
    any shortfall."""
    fishing, asked, rate, root = months.fishing[t], months.asked[t], months.rate[t], months.root[t]
    catches, left = 0, 1.0
    for f in range(first, end):
        asked[f], rate[f], root[f] = 0.0, 0.0, 1.0
        if fishing[f] != 0.0 and by_mortality[f]:
            rate[f] = -math.expm1(-fishing[f])
            root[f] = math.exp(-0.5 * fishing[f])
            left *= root[f]
        elif fishing[f] != 0.0:
            catches += 1
    if catches < 2 or not solve_light(months, t, by_mortality, first, end, left):
        sweep_fleets(months, t, by_mortality, first, end, catches if catches < 2 else MAX_SWEEPS)
    escape, penalty = 1.0, 0.0
    for f in range(first, end):
        escape *= root[f]
        if asked[f] > BEND:
            penalty += SHORTFALL_WEIGHT * math.log(asked[f] / rate[f]) ** 2
    for f in range(first, end):
        months.escape[t, f] = escape
    if escape != 1.0:
        months.is_fished[t] = True
    return penalty


@step
def solve_light(
    months: Months, t: int, by_mortality: np.ndarray, first: int, end: int, left: float
) -> bool:
    """A quicker way, if the catches are light. `left` is what other fleets leave at mid-month.

    Write a_f = C_f / (left B1_f), x = 1 / Π √(1 − u) and b_f = a_f x / 2. Then
    √(1 − u_f) = √(1 + b_f²) − b_f, so Newton's method need find only x.
    """
    asked, rate, root, share = months.asked[t], months.rate[t], months.root[t], 0.0
    for f in range(first, end):
        if months.fishing[t, f] != 0.0 and not by_mortality[f]:
            asked[f] = months.fishing[t, f] / (left * (months.exploitable[t, f] + TINY_KG))
            share += asked[f]
    if not share < LIGHT:
        return False
    x = 1.0 + share * (0.5 + share * (3 / 8 + share * (1 / 3)))  # The series, for many fleets.
    for _ in range(MAX_SWEEPS):
        product, slope = x, 0.0
        for f in range(first, end):
            if asked[f] != 0.0:
                b = 0.5 * asked[f] * x
                hypotenuse = math.sqrt(1.0 + b * b)
                # Until the end, `rate` holds −d log root / d log x.
                root[f], rate[f] = hypotenuse - b, b / hypotenuse
                product, slope = product * root[f], slope + rate[f]
        change = (1.0 - product) / (product - slope)
        x += x * change
        if abs(change) * share < NEWTON_TOLERANCE:
            break
    for f in range(first, end):
        if asked[f] != 0.0:
            root[f] *= 1.0 - change * rate[f]
            asked[f] = rate[f] = asked[f] * x * root[f]
    return True


@step
def sweep_fleets(
    months: Months, t: int, by_mortality: np.ndarray, first: int, end: int, sweeps: int
) -> None:
    """Solve for each fleet in turn, at the others' latest rates."""
    fishing, exploitable = months.fishing[t], months.exploitable[t]
    asked, rate, root = months.asked[t], months.rate[t], months.root[t]
    for _ in range(sweeps):
        change = 0.0
        for f in range(first, end):
            if by_mortality[f] or fishing[f] == 0.0:
                continue
            available = exploitable[f] + TINY_KG
            for g in range(first, end):
                if g != f:
                    available *= root[g]
            asked[f] = fishing[f] / available
            new_rate = bounded(asked[f])
            if f > first:
                change += abs(new_rate - rate[f])
            rate[f] = new_rate
            root[f] = math.sqrt(1.0 - new_rate)
        if not change > TOLERANCE:
            break


@step
def reverse_solve_rates(
    months: Months, bar: Months, t: int, by_mortality: np.ndarray, first: int, end: int
) -> None:
    """Differentiate the solution, not the iteration.

    With w = −log root and W = Σ w, log asked_f = log(C_f / B1_f) + W − w_f. Write k_f for
    dw_f / d log asked_f, and p_f for the objective's direct derivative by log asked_f. Then the
    full derivative is λ_f = (p_f + k_f Λ) / (1 + k_f), where Λ = Σ λ.
    """
    asked, rate = months.asked[t], months.rate[t]
    direct, share = bar.asked[t], bar.root[t]  # p / (1 + k) and k / (1 + k)
    w_bar, direct_sum, share_sum = 0.0, 0.0, 0.0
    for f in range(first, end):
        w_bar -= bar.escape[t, f] * months.escape[t, f]
    for f in range(first, end):
        slope, from_penalty = asked[f], 0.0  # du / d log asked, and zero if set by mortality
        if asked[f] > BEND:
            slope *= 1.0 - ((rate[f] - BEND) / (CEILING - BEND)) ** 2
            shortfall = math.log(asked[f] / rate[f])
            from_penalty = 2.0 * SHORTFALL_WEIGHT * shortfall * (1.0 - slope / rate[f])
        share[f] = slope / (slope + 2.0 * (1.0 - rate[f]))
        direct[f] = (bar.rate[t, f] * slope + from_penalty) * (1.0 - share[f]) + w_bar * share[f]
        direct_sum += direct[f]
        share_sum += share[f]
    full_sum = direct_sum / (1.0 - share_sum)
    for f in range(first, end):
        if by_mortality[f]:
            bar.fishing[t, f] = bar.rate[t, f] * (1.0 - rate[f]) + 0.5 * (w_bar + full_sum)
        elif months.fishing[t, f] != 0.0:
            full = direct[f] + share[f] * full_sum
            bar.fishing[t, f] = full / months.fishing[t, f]
            bar.exploitable[t, f] = -full / (months.exploitable[t, f] + TINY_KG)
