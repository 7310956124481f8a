import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

from crabstock.errors import InputError
from crabstock.preparation.logbook.mixture import bootstrap_mixture, fit_mixture, top_boundary
from crabstock.preparation.logbook.targeting import describe_mixtures, estimated_cutoff

WEIGHTS, MEANS, SDS = np.array([[0.4, 0.25, 0.35], [-3.0, -0.3, 2.2], [0.9, 0.7, 0.8]])


def draw(count, seed=1):
    rng = np.random.default_rng(seed)
    component = rng.choice(3, count, p=WEIGHTS)
    return rng.normal(MEANS[component], SDS[component])


def test_the_binned_fit_is_the_unbinned_maximum():
    values = draw(3000)

    def minus_log_likelihood(x):
        density = stats.norm.pdf(values[:, None], x[2:5], np.exp(x[5:]))
        return -np.log(density @ special.softmax([0, *x[:2]])).sum()

    best = optimize.minimize(minus_log_likelihood, [0, 0, *MEANS, *np.log(SDS)])
    fit = fit_mixture(values, 3)
    assert fit.aic == pytest.approx(2 * best.fun + 16, abs=0.01)
    assert fit.means == pytest.approx(best.x[2:5], abs=0.01)


def test_the_boundary_by_hand():
    # With unit SDs it lies log(w₂ / w₃) / (μ₃ − μ₂) above the midpoint.
    crossing = [[0.4, 0.4, 0.2], [-3, 0, 2], [1, 1, 1]]
    swamped = [[0.4, 0.59, 0.01], [-3, 0, 1], [1, 1, 1]]
    found, absent = top_boundary(np.array([crossing, swamped]))
    assert found == pytest.approx(1 + np.log(2) / 2)
    assert np.isnan(absent)


def test_the_bootstrap_spread_is_that_of_fresh_samples():
    fresh = [top_boundary(fit_mixture(draw(2000, seed), 3).as_batch)[0] for seed in range(15)]
    values = draw(2000, 99)
    refits, converged = bootstrap_mixture(
        values, fit_mixture(values, 3), 60, np.random.default_rng(0)
    )
    assert converged.all()
    assert 0.6 < top_boundary(refits).std() / np.std(fresh) < 1.6


def test_the_summary_prefers_three_components_and_ignores_order():
    values = draw(5000)
    summary = describe_mixtures(values, 40, np.random.default_rng(0))
    two, three = summary["mixtures"]
    true = special.expit(top_boundary(np.array([[WEIGHTS, MEANS, SDS]]))[0])
    assert three["aic"] < two["aic"]
    assert summary["lower"] < summary["cutoff"] < summary["upper"]
    assert summary["cutoff"] == pytest.approx(true, abs=0.04)
    assert (
        describe_mixtures(values[::-1], 40, np.random.default_rng(0))["lower"] == summary["lower"]
    )


@pytest.mark.parametrize("count", [0, 10, 200])
def test_no_cutoff_is_said_plainly(count):
    summary = describe_mixtures(np.zeros(count), 5, np.random.default_rng(0))
    assert summary["cutoff"] is None and "no cut-off" in summary["problem"]
    days = pd.DataFrame({"target_kg": np.ones(count), "other_kg": np.ones(count)})
    with pytest.raises(InputError, match="Give a number"):
        estimated_cutoff(days, 2.7)
