"""Selectivity and retention curves, and the views made from them."""

import math

import numpy as np

from crabstock.population.kernel.arrays import ABSENT, Curves, Derived
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.lanes import LANES, load, store

LOG_19 = math.log(19.0)


@step
def logistic(x: float) -> float:
    return 1.0 / (1.0 + math.exp(-x))


@step
def draw_curves(recipe: Curves, values: np.ndarray, curves: np.ndarray) -> None:
    """A dome is left unscaled: catchability and proportions both cancel its height."""
    for curve in range(1, len(curves)):
        slots = recipe.slots[curve]
        for size in range(len(recipe.sizes)):
            past = recipe.sizes[size] - recipe.shift[curve] - values[slots[0]]
            if slots[2] == ABSENT:
                curves[curve, size] = logistic(values[slots[1]] * past)
            else:
                slope, floor = LOG_19 / values[slots[1]], values[slots[3]]
                fall = logistic(slope * (values[slots[2]] - recipe.sizes[size]))
                curves[curve, size] = logistic(slope * past) * (floor + (1.0 - floor) * fall)


@step
def reverse_draw_curves(
    recipe: Curves,
    values: np.ndarray,
    curves: np.ndarray,
    curves_bar: np.ndarray,
    values_bar: np.ndarray,
) -> None:
    for curve in range(1, len(curves)):
        slots = recipe.slots[curve]
        for size in range(len(recipe.sizes)):
            past = recipe.sizes[size] - recipe.shift[curve] - values[slots[0]]
            height, height_bar = curves[curve, size], curves_bar[curve, size]
            if slots[2] == ABSENT:
                logit_bar = height_bar * height * (1.0 - height)
                values_bar[slots[0]] -= logit_bar * values[slots[1]]
                values_bar[slots[1]] += logit_bar * past
            else:
                slope, floor = LOG_19 / values[slots[1]], values[slots[3]]
                short = values[slots[2]] - recipe.sizes[size]
                rise, fall = logistic(slope * past), logistic(slope * short)
                rise_bar = height_bar * height * (1.0 - rise)  # both by their logits
                fall_bar = height_bar * rise * (1.0 - floor) * fall * (1.0 - fall)
                slope_bar = rise_bar * past + fall_bar * short
                values_bar[slots[0]] -= rise_bar * slope
                values_bar[slots[1]] -= slope_bar * slope / values[slots[1]]
                values_bar[slots[2]] += fall_bar * slope
                values_bar[slots[3]] += height_bar * rise * (1.0 - fall)


@step
def make_views(recipe: Curves, derived: Derived) -> None:
    for view in range(len(derived.views)):
        for sex in range(derived.views.shape[1]):
            selectivity = derived.curves[recipe.view_curves[view, sex, 0]]
            retention = derived.curves[recipe.view_curves[view, sex, 1]]
            constant, retained = recipe.constant[view, sex], recipe.retained[view, sex]
            for size in range(0, len(constant), LANES):
                weight = load(constant, size) + load(retained, size) * load(retention, size)
                store(derived.views[view, sex], size, load(selectivity, size) * weight)


@step
def reverse_make_views(recipe: Curves, derived: Derived, bar: Derived) -> None:
    for view in range(len(derived.views)):
        for sex in range(derived.views.shape[1]):
            first, second = recipe.view_curves[view, sex, 0], recipe.view_curves[view, sex, 1]
            selectivity_bar, retention_bar = bar.curves[first], bar.curves[second]
            for size in range(0, len(selectivity_bar), LANES):
                view_bar = load(bar.views[view, sex], size)
                retained = load(recipe.retained[view, sex], size)
                weight = load(recipe.constant[view, sex], size)
                weight += retained * load(derived.curves[second], size)
                store(selectivity_bar, size, load(selectivity_bar, size) + view_bar * weight)
                retained_bar = view_bar * retained * load(derived.curves[first], size)
                store(retention_bar, size, load(retention_bar, size) + retained_bar)
