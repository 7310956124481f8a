"""Priors on the scales that assessors use, in the best fit and in sampling."""

import numpy as np
import pytest
from scipy import stats

from crabstock.estimation.fit import best_fit
from crabstock.estimation.kernel.arrays import PRIORS
from crabstock.estimation.problem import Problem
from plain_model import NATURAL_SCALES
from stocks import assert_exact_gradient, small_config, small_stock
from varied_stocks import varied_stock

CATCHABILITY = {"indices": {"tows": {"catchability": "q", "scale": 1}}}
RANGES = {
    "steepness": (0.3, 0.6, 0.95),
    "unfished_recruits": (1e6, 2e6, 5e6),
    "natural_mortality_per_year": (0.3, 0.55, 1.0),
    "q": (0.2, 0.8, 1.2),
}
"""A lower bound, the prior's centre and an upper bound."""


@pytest.fixture(
    scope="module",
    params=[(key, form) for key in RANGES for form in ("normal", "lognormal")],
    ids=" ".join,
)
def prior(request):
    """A stock, the parameter's name, its way to the prior's scale, and the uncut prior."""
    key, form = request.param
    lower, centre, upper = RANGES[key]
    given, distribution = {"mean": centre, "sd": centre / 3}, stats.norm(centre, centre / 3)
    if form == "lognormal":
        given, distribution = {"median": centre, "log_sd": 0.4}, stats.lognorm(0.4, scale=centre)
    entry = {"lower": lower, "upper": upper, "prior": given}
    case = varied_stock(CATCHABILITY, {"parameters": {key: entry}})
    return case, *NATURAL_SCALES.get(key, (key, np.asarray)), distribution, (lower, upper)


def cut_off(distribution, bounds, x):
    low, high = distribution.cdf(bounds)
    return (distribution.cdf(x) - low) / (high - low)


def test_the_best_fit_adds_half_the_square_of_the_score(prior):
    case, objective = prior[0], prior[0].problem.objective()
    objective.value(case.position)
    assert objective.work.terms[PRIORS] == pytest.approx(case.plain.prior_term(), rel=1e-10)
    assert objective.work.terms[PRIORS] > 1e-4
    assert_exact_gradient(objective, case.position)


def test_the_sampling_density_is_the_prior_on_its_scale(prior):
    """Along one coordinate, the priors' term sums to the prior's own distribution function."""
    case, name, natural, distribution, bounds = prior
    space, slot = case.problem.space, case.problem.model.slot_of[name]
    centre, axis = space.unbounded(case.position), np.array(space.names) == name
    density = case.problem.objective(space.for_sampling(centre * ~axis, np.eye(len(centre))))
    costs, values = [], []
    for place in np.linspace(-12, 12, 601):
        values.append(density.parameter_values(place * axis)[slot])
        costs.append(density.work.terms[PRIORS])
    mass = np.exp(np.min(costs) - costs)
    below = (np.cumsum(mass) - mass / 2) / mass.sum()
    expected = cut_off(distribution, bounds, natural(np.array(values)))
    np.testing.assert_allclose(below, expected, atol=1e-4)
    assert_exact_gradient(density, 0.5 * axis)


def test_draws_follow_the_prior_on_its_scale(prior):
    case, name, natural, distribution, bounds = prior
    draws = case.problem.space.prior_draws(20_000, np.random.default_rng(0))
    shares = cut_off(distribution, bounds, natural(draws[:, case.problem.model.slot_of[name]]))
    assert stats.kstest(shares, "uniform").statistic < 0.012


@pytest.mark.parametrize(
    ("key", "value", "prior"),
    [
        ("steepness", 0.7, {"mean": 0.7, "sd": 1e-4}),
        ("unfished_recruits", 1.5e6, {"median": 1.5e6, "log_sd": 1e-4}),
        ("natural_mortality_per_year", 0.8, {"median": 0.8, "log_sd": 1e-4}),
    ],
)
def test_a_tight_prior_gives_the_fit_of_a_fixed_value(key, value, prior):
    name, natural = NATURAL_SCALES[key]
    curve = {"population": {"recruitment": "beverton_holt", "start": "unfished"}}
    fixed, truth = small_stock(curve | {"parameters": {key: {"fixed": value}}})
    free = Problem(small_config(curve | {"parameters": {key: {"prior": prior}}}), fixed.tables)
    held = best_fit(fixed, fixed.space.free(truth))
    fits = [best_fit(free, free.space.free(held.values) + 1e-3), held]
    found = [natural(fit.values[fit.problem.model.slot_of[name]]) for fit in fits]
    assert found == [pytest.approx(value, rel=1e-4), pytest.approx(value, rel=1e-12)]
    assert fits[0].minimum.value == pytest.approx(fits[1].minimum.value, abs=0.01)
