"""The likelihoods of a size composition.

Each takes the observed proportions o and the predicted p, sets `work.effective_size`, and leaves
the derivatives by p in `work.predicted_bar`.
"""

import math
from typing import Any

import numpy as np

from crabstock.estimation.kernel.arrays import (
    DIRICHLET,
    DIRICHLET_MULTINOMIAL,
    MULTINOMIAL,
    ROBUST_NORMAL,
    Compositions,
    Work,
)
from crabstock.population.kernel.compiled import stage, step
from crabstock.population.kernel.elementary import exp, log
from crabstock.population.kernel.lanes import LANES, load, spread, store, total
from crabstock.population.kernel.special import digamma
from crabstock.population.kernel.vectors import clear

LEAST_SIZE = 2.0
LEAST_DIVERGENCE = 1e-7
"""Added to the divergence, so that a perfect fit has a finite effective size."""
SHIFT = 8
OUTLIERS = 0.01
"""The robust normal's floor under each cell's likelihood."""
LEAST_OBSERVED = 1e-10
"""What the Dirichlet adds to each observed proportion, since it cannot give a zero."""
ADDED_VARIANCE = 0.1
"""What the robust normal adds to o (1 − o), over all the cells together."""


@step
def composition_term(
    compositions: Compositions, i: int, memory: np.ndarray, work: Work
) -> tuple[float, float]:
    """The negative log-likelihood, and its derivative by θ."""
    likelihood = compositions.likelihood[i]
    if likelihood == DIRICHLET_MULTINOMIAL:
        return dirichlet_multinomial(compositions, i, memory[compositions.theta_row[i]], work)
    if likelihood == DIRICHLET:
        return dirichlet(compositions, i, memory[compositions.theta_row[i]], work)
    if likelihood == ROBUST_NORMAL:
        return robust_normal(compositions, i, work), 0.0
    return by_divergence(compositions, i, work), 0.0


@step
def by_divergence(compositions: Compositions, i: int, work: Work) -> float:
    """With D = Σ o log(o / p), the multinomial is n D. The published likelihood is
    ν D − ½ (ñ − 1) log ν, at the ν that makes it least."""
    observed, running = compositions.proportions[i], spread(0.0)
    first, end = compositions.filled_blocks[i, 0], compositions.filled_blocks[i, 1]
    for cell in range(first, end, LANES):
        running += load(observed, cell) * log(load(work.predicted, cell))
    divergence = compositions.constant[i] - total(running)
    if compositions.likelihood[i] == MULTINOMIAL:
        used = work.effective_size[i] = compositions.input_size[i]
        term = used * divergence
    else:
        divergence += LEAST_DIVERGENCE
        freedom = compositions.filled[i] - 1
        work.effective_size[i] = freedom / (2.0 * divergence)
        used = max(work.effective_size[i], LEAST_SIZE)
        term = used * divergence - 0.5 * freedom * math.log(used)
    clear(work.predicted_bar)
    for cell in range(first, end, LANES):
        store(work.predicted_bar, cell, -used * load(observed, cell) / load(work.predicted, cell))
    return term


@step
def robust_normal(compositions: Compositions, i: int, work: Work) -> float:
    """−Σ log[(exp(−n (p − o)² / 2v) + 0.01) / 1.01], with v = o (1 − o) + 0.1 / cells."""
    work.effective_size[i], product = compositions.input_size[i], spread(1.0)
    for cell in range(0, compositions.cells[i], LANES):
        gap = load(work.predicted, cell) - load(compositions.proportions[i], cell)
        pull = gap * load(compositions.precision[i], cell)
        height = exp(-0.5 * pull * gap)
        store(work.predicted_bar, cell, pull * height / (height + OUTLIERS))
        # One log serves all the blocks, since even 150 of these factors cannot underflow.
        product *= (height + OUTLIERS) * (1.0 / (1.0 + OUTLIERS))
    return -total(log(product))


@step
def dirichlet_multinomial(
    compositions: Compositions, i: int, theta: float, work: Work
) -> tuple[float, float]:
    """The counts are n o, and the Dirichlet's parameters θ n p."""
    size = compositions.input_size[i]
    work.effective_size[i] = (1.0 + theta * size) / (1.0 + theta)
    precision, terms, slopes = theta * size, spread(0.0), spread(0.0)
    for cell in range(0, compositions.cells[i], LANES):
        predicted, counts = (
            load(work.predicted, cell),
            size * load(compositions.proportions[i], cell),
        )
        part, slope = log_rising(precision * predicted, counts)
        store(work.predicted_bar, cell, -precision * slope)
        terms += part
        slopes += predicted * slope
    whole, slope = log_rising(spread(precision), spread(size))
    term = total(whole) / LANES - total(terms) + compositions.constant[i]
    return term, (total(slope) / LANES - total(slopes)) * size


@stage
def dirichlet(compositions: Compositions, i: int, theta: float, work: Work) -> tuple[float, float]:
    """The density of o itself, with parameters θ n p. `precision` holds log o, or 0 as padding."""
    size = compositions.input_size[i]
    concentration = work.effective_size[i] = theta * size
    term, slope = -math.lgamma(concentration), -digamma(concentration)
    clear(work.predicted_bar)
    for cell in range(compositions.cells[i]):
        log_observed = compositions.precision[i, cell]
        if log_observed != 0.0:
            part = concentration * work.predicted[cell]
            term += math.lgamma(part) - (part - 1.0) * log_observed
            by_part = digamma(part) - log_observed
            work.predicted_bar[cell] = concentration * by_part
            slope += work.predicted[cell] * by_part
    return term, slope * size


@step
def log_rising(a: Any, count: Any) -> tuple[Any, Any]:
    """log Γ(a + count) − log Γ(a) for a block, and its derivative by a."""
    b = a + count
    # Γ(x) = Γ(x + 1) / x takes both to where Stirling's series is exact to rounding.
    product_a, product_b, rise_a, rise_b = spread(1.0), spread(1.0), spread(0.0), spread(0.0)
    for _ in range(SHIFT):
        rise_a, rise_b = rise_a * a + product_a, rise_b * b + product_b
        product_a, product_b, a, b = product_a * a, product_b * b, a + 1.0, b + 1.0
    over_a, over_b, growth = 1.0 / a, 1.0 / b, log(b / a)
    (tail_a, slope_a), (tail_b, slope_b) = stirling_tail(over_a), stirling_tail(over_b)
    value = (a - 0.5) * growth + count * (log(b) - 1.0) + tail_b - tail_a
    slope = growth + 0.5 * (over_a - over_b) + slope_b - slope_a
    return value + log(product_a / product_b), slope + (rise_a / product_a - rise_b / product_b)


@step
def stirling_tail(inverse: Any) -> tuple[Any, Any]:
    """log Γ(x) − [(x − ½) log x − x + ½ log 2π], and its derivative, from 1 / x."""
    r = inverse * inverse
    value = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r * (1 / 1188))))) * inverse
    return value, r * (r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r * (1 / 132)))) - 1 / 12)
