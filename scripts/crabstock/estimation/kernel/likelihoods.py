"""The likelihoods of a size composition.

Each takes the observed proportions o and the predicted p, sets `work.effective_size`, and leaves
the derivatives by p in `work.predicted_bar`.
"""

import math

import numpy as np

from crabstock.estimation.kernel.arrays import (
    DIRICHLET_MULTINOMIAL,
    MULTINOMIAL,
    ROBUST_NORMAL,
    Compositions,
    Work,
)
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.elementary import exp, log
from crabstock.population.kernel.lanes import LANES, load, spread, store, total
from crabstock.population.kernel.vectors import clear

LEAST_SIZE = 2.0
LEAST_DIVERGENCE = 1e-7
"""Added to the divergence, so that a perfect fit has a finite effective size."""
OUTLIERS = 0.01
"""The robust normal's floor under each cell's likelihood."""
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
    if likelihood == ROBUST_NORMAL:
        return robust_normal(compositions, i, work), 0.0
    return by_divergence(compositions, i, work), 0.0


@step
def by_divergence(compositions: Compositions, i: int, work: Work) -> float:
    """With D = Σ o log(o / p), the multinomial is n D. The published likelihood is
    ν D − ½ (ñ − 1) log ν, at the ν that makes it least."""
    observed, running = compositions.proportions[i], spread(0.0)
    for cell in range(0, compositions.cells[i], LANES):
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
    for cell in range(0, compositions.cells[i], LANES):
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
    clear(work.predicted_bar)
    precision = theta * size
    term, precision_bar = log_rising(precision, size)
    for cell in range(compositions.cells[i]):
        count = size * compositions.proportions[i, cell]
        if count > 0.0:
            part, slope = log_rising(precision * work.predicted[cell], count)
            term -= part
            work.predicted_bar[cell] = -precision * slope
            precision_bar -= work.predicted[cell] * slope
    return term + compositions.constant[i], precision_bar * size


@step
def log_rising(a: float, count: float) -> tuple[float, float]:
    """log Γ(a + count) − log Γ(a), and its derivative by a."""
    b, ratio, slope = a + count, 1.0, 0.0
    # Γ(x) = Γ(x + 1) / x takes both to where Stirling's series is exact to rounding.
    while a < 8.0:
        ratio *= a / b
        slope += 1.0 / a - 1.0 / b
        a, b = a + 1.0, b + 1.0
    growth = math.log1p(count / a)
    (tail_a, slope_a), (tail_b, slope_b) = stirling_tail(a), stirling_tail(b)
    value = (a - 0.5) * growth + count * (math.log(b) - 1.0) + tail_b - tail_a
    return value + math.log(ratio), slope + growth + 0.5 * (1.0 / a - 1.0 / b) + slope_b - slope_a


@step
def stirling_tail(x: float) -> tuple[float, float]:
    """log Γ(x) − [(x − ½) log x − x + ½ log 2π], and its derivative."""
    r = 1.0 / (x * x)
    value = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x
    return value, -r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))))
