"""Independent deviations, and the variances that are tuned between fits."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from crabstock.diagnostics.self_test import refits
from crabstock.errors import InputError
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.fit_tables import parameter_table, size_fit_table
from crabstock.estimation.posterior import whitened_posterior
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.simulate import simulate_tables
from crabstock.population.history import replay
from crabstock.tables.write import write_table
from stocks import (
    SMALL_TRUTH,
    assert_exact_gradient,
    design,
    small_config,
    small_harvest,
    small_stock,
)

pytestmark = pytest.mark.slow

FREE = {"population": {"deviations": "independent"}}
LINKED = {"population": {"deviations": "autocorrelated"}}
FRANCIS = {"samples": {"observed": {"likelihood": "multinomial", "weight": "francis"}}}


def stock(changes, sd=0.3, rho=0.0, tilt=0.0, seed=0, crabs=200):
    config = small_config(changes | {"years": {"first": 1975}})
    problem, rng = design(config, small_harvest(config)), np.random.default_rng(seed)
    deviation, known = 0.0, SMALL_TRUTH | {"gamma": -3.5, "recruitment_sd": sd}
    for year in config.recruited_years:
        deviation = known[f"deviation_{year}"] = rho * deviation + rng.normal(0, sd)
    problem.hold(known)

    def scatter(shares):
        sizes = problem.observations.sizes
        mean, variance = sizes.mean_sizes(shares)
        scores = (sizes.size_mm - mean[:, None]) / np.sqrt(variance)[:, None]
        shares = shares * np.exp(tilt * rng.standard_normal((len(shares), 1)) * scores)
        return shares / shares.sum(axis=1, keepdims=True)

    tables = simulate_tables(problem, problem.model.values(known), 0.1, crabs, rng, scatter)
    return Problem(config, tables), known


def estimates(fit):
    return dict(zip(fit.problem.model.names, fit.values, strict=True))


def test_the_term_is_the_density_of_a_stationary_autoregression():
    problem, values = small_stock(LINKED, {"recruitment_autocorrelation": 0.6})
    objective = problem.objective()
    objective.value(problem.space.free(values))
    free, lags = values[-14:], np.abs(np.subtract.outer(range(14), range(14)))
    density = multivariate_normal(cov=0.4**2 / (1 - 0.36) * 0.6**lags).logpdf(free)
    assert objective.work.terms[1] == pytest.approx(-density - 7 * np.log(2 * np.pi))
    assert_exact_gradient(objective, problem.space.free(values) + 0.01)


@pytest.mark.parametrize("sd", [0.15, 0.7])
def test_the_spread_of_recruitment_is_recovered(sd):
    problem, known = stock(FREE | FRANCIS, sd)
    drawn = np.std([value for name, value in known.items() if name.startswith("deviation")])
    fit = best_fit(problem)
    assert fit.converged and estimates(fit)["recruitment_sd"] == pytest.approx(drawn, abs=0.05)


def test_autocorrelation_is_recovered():
    found = [estimates(best_fit(stock(LINKED | FRANCIS, rho=0.6, seed=n)[0])) for n in range(4)]
    assert np.mean([f["recruitment_autocorrelation"] for f in found]) == pytest.approx(
        0.6, abs=0.15
    )


def test_francis_weights_settle_where_the_residuals_of_mean_size_have_unit_variance():
    fit = best_fit(stock(FREE | FRANCIS, tilt=0.2)[0])
    # A tilt of t SDs adds t² to the 1 / n of a standardised mean, and the fit absorbs under half.
    assert 1 < estimates(fit)["observed_weight"] * (1 + 200 * 0.04) < 2
    residuals = []
    for _, rows in size_fit_table(fit).groupby(["year", "month"]):
        mean = rows.predicted @ rows.size_mm
        variance = (
            rows.predicted @ (rows.size_mm - mean) ** 2 / rows.weighted_effective_size.iloc[0]
        )
        residuals.append((rows.observed @ rows.size_mm - mean) / np.sqrt(variance))
    assert np.var(residuals, ddof=1) == pytest.approx(1, abs=0.01)


def test_later_steps_hold_the_values_that_the_fit_tuned(tmp_path):
    problem, _ = stock(FREE | FRANCIS, tilt=0.2)
    fit = best_fit(problem)
    tables = {
        name: getattr(problem.tables, name) for name in ("harvest", "indices", "size_compositions")
    }
    for name, table in (tables | {"parameters": parameter_table(fit)}).items():
        write_table(table, tmp_path / f"{name}.csv")
    again = Problem(problem.config, ModelTables.read({f.stem: str(f) for f in tmp_path.iterdir()}))
    assert again.objective().value(again.space.free(fit.values)) == pytest.approx(fit.minimum.value)


def test_a_tuned_parameter_can_be_fixed_and_takes_no_prior():
    problem, _ = small_stock(FREE | {"parameters": {"recruitment_sd": {"fixed": 0.55}}})
    assert estimates(best_fit(problem))["recruitment_sd"] == 0.55
    with pytest.raises(InputError, match="is tuned"):
        small_config(FREE | {"parameters": {"recruitment_sd": {"prior": {"mean": 1, "sd": 1}}}})


def test_the_profile_scale_cancels_the_room_that_a_larger_stock_leaves():
    problem, _ = small_stock(FREE | FRANCIS)
    fit = best_fit(problem)
    tables = replace(problem.tables, tuned=estimates(fit))
    changes = FREE | FRANCIS | {"likelihood": {"scale": "profile"}}
    plain, tilted = (
        whitened_posterior(Problem(config, tables), fit.values)
        for config in (problem.config, small_config(changes))
    )
    # Importance sampling from a wide normal gives each posterior's mean of log R0.
    normals = 1.1 * np.random.default_rng(0).standard_normal((8000, plain.size))
    gamma = np.array([plain.parameter_values(z)[0] for z in normals])
    gaps = []
    for density in (plain, tilted):
        logs = np.array([(z @ z) / 2.42 - density.value(z) for z in normals])
        gaps.append(np.average(gamma, weights=np.exp(logs - logs.max())) - fit.values[0])
    assert abs(gaps[1]) < 0.6 * gaps[0]


def test_the_self_test_refits_and_finds_the_truth():
    settings = {"self_test": {"data_sets": 3, "tune": 60, "draws": 100}}
    problem, _ = small_stock(FREE | FRANCIS | settings)
    table = refits(problem, best_fit(problem).values, [1, 2, 3])
    assert table.converged.all() and table.groupby("quantity").estimate.nunique().eq(3).all()
    assert (table["median"] / table.truth).between(0.6, 1.5).all()
    assert table.truth.between(table.lower, table.upper).mean() > 0.7


def test_sampling_moves_steepness_with_the_recruits_held():
    changes = {
        "population": {
            "deviations": "independent",
            "recruitment": "beverton_holt",
            "start": "unfished",
        }
    }
    problem, _ = small_stock(changes | {"likelihood": {"scale": "profile"}}, {"gamma": -3.8})
    density = whitened_posterior(problem, best_fit(problem).values)
    assert_exact_gradient(density, np.random.default_rng(0).standard_normal(density.size))
    coordinates = density.arguments[2]
    alone = problem.objective(coordinates._replace(carry=0 * coordinates.carry))
    along_xi = coordinates.slot == problem.model.slot_of["xi"]
    low, high = (alone.parameter_values(side * along_xi) for side in (-1.0, 1.0))
    assert np.abs(high - low)[-14:].max() > 0.05
    recruits = replay(problem.model, np.array([low, high])).recruits
    assert recruits[0] == pytest.approx(recruits[1], rel=0.01)


@pytest.mark.parametrize(("tilt", "years", "words"), [(1.5, 99, "hardly count"), (0, 1, "too few")])
def test_a_francis_weight_that_means_little_is_warned_of(tilt, years, words):
    problem, _ = stock(FREE | FRANCIS, tilt=tilt)
    sizes = problem.tables.size_compositions.query(f"year > {2014 - years}")
    fit = best_fit(Problem(problem.config, replace(problem.tables, size_compositions=sizes)))
    problems = fit_summary(fit, replay(fit.problem.model, fit.values))["problems"]
    assert any(found.kind == "setting" and words in found.text for found in problems)


def test_a_stock_that_shows_no_effect_of_fishing_is_warned_of():
    wide = {"parameters": {"gamma": {"prior": {"mean": 2, "sd": 2}}}}
    problem, _ = small_stock(FREE | FRANCIS | wide, {"gamma": 4.0})
    fit = best_fit(problem)
    problems = fit_summary(fit, replay(problem.model, fit.values))["problems"]
    assert "open_scale" in [found.kind for found in problems]
