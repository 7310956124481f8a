import numpy as np
import pandas as pd
import pytest
from scipy import stats

from crabstock.config.estimation import Mcmc
from crabstock.estimation.convergence import mcmc_summary, parameter_summary, pool_chains
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.fit_tables import parameter_table
from crabstock.estimation.metropolis import sample_metropolis
from crabstock.estimation.nuts import sample_nuts
from crabstock.estimation.posterior import chain_table, whitened_posterior
from crabstock.estimation.setup_problems import setup_problems
from crabstock.population.history import replay
from stocks import queensland_stock, small_stock

pytestmark = pytest.mark.slow

SPARE = {"surveys": {"spare": {"selectivity": {"male": {"l50": "idle", "slope": "slope"}}}}}
SMALLEST = {"gear": "spare", "crabs": "caught", "measure": "numbers", "below_size_mm": {1: 50}}
ONE_CLASS = {"indices": {"smallest": SMALLEST}}
"""In an index of one size class, catchability makes up for any selectivity."""


@pytest.mark.parametrize("stock", [small_stock, queensland_stock])
def test_generic_starts_recover_a_known_stock(stock):
    problem, truth = stock()
    fit = best_fit(problem)
    assert fit.converged and fit.minimum.max_gradient < 1e-4
    assert fit.minimum.value < problem.objective().value(problem.space.free(truth))
    errors = np.sqrt(np.diag(fit.covariance))
    free = errors > 0
    assert (np.abs(fit.values - truth)[free] < 4 * errors[free]).all()
    history = replay(problem.model, np.array([fit.values, truth]))
    np.testing.assert_allclose(*history.exploitable_ratio, rtol=0.25)


def test_parameters_can_be_fixed_bounded_or_given_a_prior():
    changes = {
        "slope": {"fixed": 0.2},
        "l50": {"upper": 100},
        "natural_mortality": {"prior": {"mean": 0.08, "sd": 1e-5}},
    }
    fit = best_fit(small_stock({"parameters": changes})[0])
    table = parameter_table(fit).set_index("parameter").loc[list(changes)]
    assert table.estimate.tolist() == pytest.approx([0.2, 100, 0.08], rel=1e-3)
    assert table.status.tolist() == ["fixed", "on bound", "estimated"]
    assert table.standard_error.iloc[2] == pytest.approx(1e-5, rel=1e-2)
    found = fit.problems()[0]
    assert fit.converged and found.kind == "on_bound" and "for l50" in found.text


def test_an_order_between_parameters_is_kept():
    fit = best_fit(queensland_stock(known={"l50_offshore_male": 12.5})[0])
    found = dict(zip(fit.problem.model.names, fit.values, strict=True))
    assert found["l50_offshore_male"] == found["l50_inshore_male"]


NOT_COUNTED = {"surveys": {"spare": {"selectivity": {"male": {"by_class": [1, "idle"]}}}}}


@pytest.mark.parametrize(
    "gear",
    [NOT_COUNTED, SPARE],
    ids=["exactly flat", "flat but for rounding"],
)
def test_a_parameter_that_the_data_cannot_determine_is_named(gear):
    fit = best_fit(small_stock(gear | ONE_CLASS, seed=3)[0])
    assert not fit.converged and fit.undetermined == ["idle"]


def test_a_parameter_that_no_data_bear_on_is_held_and_named():
    fit = best_fit(small_stock(SPARE)[0])
    assert fit.converged and "idle" not in fit.problem.space.names
    found = fit.problems()[0]
    assert found.kind == "unused_parameter" and "on idle" in found.text


def test_a_warm_up_that_is_too_short_is_reported():
    problem, _ = small_stock({"population": {"warm_up_years": 2}})
    fit = best_fit(problem)
    found = fit_summary(fit, replay(problem.model, fit.values))["problems"]
    assert "warm_up" in [finding.kind for finding in found]


@pytest.mark.parametrize(
    "sample", [sample_nuts, pytest.param(sample_metropolis, marks=pytest.mark.long)]
)
def test_a_sampler_returns_the_prior_of_a_parameter_that_the_data_do_not_touch(sample):
    """This needs the transform's Jacobian to be right."""
    prior = {"lower": 80, "upper": 120, "prior": {"mean": 85, "sd": 10}}
    problem, _ = small_stock(SPARE | ONE_CLASS | {"parameters": {"idle": prior}})
    density = whitened_posterior(problem, best_fit(problem).values)
    settings = Mcmc(chains=2, tune=200, draws=600, min_ess_bulk=200, max_rhat=1.03)
    chains = [sample(density, settings, np.random.default_rng(seed)) for seed in range(2)]
    pooled = pool_chains([chain_table(problem, density, chain) for chain in chains])
    expected = stats.truncnorm(-0.5, 3.5, 85, 10)
    assert pooled.idle.mean() == pytest.approx(expected.mean(), abs=1)
    assert pooled.idle.std() == pytest.approx(expected.std(), rel=0.12)
    assert mcmc_summary(pooled, parameter_summary(pooled), settings)["converged"]

    pooled.loc[pooled.chain == 1, "gamma"] += 1
    pooled.loc[0, "diverged"] = True
    pooled.loc[:20, "cut_short"] = True
    summary = mcmc_summary(pooled, parameter_summary(pooled), settings)
    texts = {found.kind: found.text for found in summary["problems"]}
    assert "R-hat is over 1.03 for gamma" in texts["chains_disagree"]
    assert "1 of 1,200" in texts["divergences"] and "tree_depth" in texts


def test_chains_that_stick_in_a_tail_have_too_few_draws_there():
    draws = np.random.default_rng(0).standard_normal((4, 2000))
    draws[:, 1000:1100] = 5 + draws[:, 1000:1100] / 100
    records = {"diverged": False, "evaluations": 1, "cut_short": False}
    pooled = pool_chains([pd.DataFrame({"x": own} | records) for own in draws])
    table, settings = parameter_summary(pooled), Mcmc(min_ess_bulk=300, max_rhat=1.2)
    assert table.ess_bulk[0] > 300
    (finding,) = mcmc_summary(pooled, table, settings)["problems"]
    assert (finding.kind, finding.subject) == ("few_draws", "tails")


def test_the_two_samplers_agree_within_monte_carlo_error():
    problem, _ = small_stock()
    density = whitened_posterior(problem, best_fit(problem).values)
    settings, means, variances, spreads = Mcmc(tune=200, draws=500), [], [], []
    for sample in (sample_nuts, sample_metropolis):
        chains = [sample(density, settings, np.random.default_rng(seed)) for seed in range(2)]
        pooled = pool_chains([chain_table(problem, density, chain) for chain in chains])
        draws = pooled[problem.space.names].to_numpy()
        means.append(draws.mean(axis=0))
        spreads.append(draws.std(axis=0))
        variances.append(draws.var(axis=0) / parameter_summary(pooled).ess_bulk)
    assert (np.abs(means[0] - means[1]) < 4 * np.sqrt(sum(variances))).all()
    np.testing.assert_allclose(*spreads, rtol=0.2)


@pytest.mark.parametrize(("year", "reported"), [(2014, False), (2015, True)])
def test_a_legal_size_that_is_not_yet_in_force_is_reported(year, reported):
    sizes = [{"size_mm": 120}, {"size_mm": 130, "from_year": year, "from_month": 1}]
    problem, _ = small_stock({"retention": {"male": {"legal_sizes": sizes}}})
    assert bool(setup_problems(problem.config, problem.tables.size_compositions, {})) == reported
