"""The scorecard passes a stock that is as the model assumes, and flags ones that are not."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from crabstock.advice.reference_points import reference_points
from crabstock.config.advice import ReferencePoints
from crabstock.config.variants import peeled, peels
from crabstock.diagnostics.jitter import jittered_fits
from crabstock.diagnostics.leave_out import left_out
from crabstock.diagnostics.posterior_shape import correlations, prior_and_posterior
from crabstock.diagnostics.predictive import predictive_checks
from crabstock.diagnostics.profiles import profile
from crabstock.diagnostics.retrospective import retrospective
from crabstock.diagnostics.scorecard import scorecard
from crabstock.diagnostics.size_residuals import one_step_ahead
from crabstock.estimation import fit_tables
from crabstock.estimation.convergence import pool_chains
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.nuts import sample_nuts
from crabstock.estimation.posterior import chain_table, whitened_posterior
from crabstock.estimation.problem import Problem
from crabstock.population.history import replay
from crabstock.tables.write import write_json, write_table
from stocks import SMALL_TRUTH, simulated, small_config, small_harvest

pytestmark = pytest.mark.xdist_group("checks")

OBSERVATIONS = ("harvest", "indices", "size_compositions")
MORTALITY = "Natural mortality's height on its profile"
WITH_SURVEY = {"indices": {"survey": {"gear": "pot", "crabs": "kept", "measure": "weight"}}}


def stock(fault):
    """From 2008, catchability rises 15% a year, or the true catch is twice that reported."""
    config = small_config(WITH_SURVEY if fault == "creep beside a survey" else {})
    harvest = small_harvest(config)
    hidden = 1 + (harvest.year >= 2008) * (fault == "unreported catch")
    true_harvest = harvest.assign(harvest_kg=harvest.harvest_kg * hidden)
    problem, _ = simulated(config, true_harvest, SMALL_TRUTH | {"gamma": -3.8})
    indices = problem.tables.indices
    creeping = (indices["index"] == "pots") & ("creep" in str(fault))
    creep = 1.15 ** ((indices.year - 2007).clip(lower=0) * creeping)
    indices = indices.assign(value=indices.value * creep)
    return Problem(config, replace(problem.tables, harvest=harvest, indices=indices))


def fitted_files(problem, folder):
    fit = best_fit(problem)
    history = replay(problem.model, fit.values)
    tables = {name: getattr(problem.tables, name) for name in OBSERVATIONS}
    tables |= {
        "parameters": fit_tables.parameter_table(fit),
        "trajectory": fit_tables.trajectory_table(history),
    }
    folder.mkdir()
    for name, table in tables.items():
        write_table(table, folder / f"{name}.csv")
    write_json(fit_summary(fit, history), folder / "fit.json")
    return {file.stem: str(file) for file in folder.iterdir()}


def peel_files(problem, folder):
    files = {0: fitted_files(problem, folder / "base")}
    for name, years in peels(problem.config).items():
        config = peeled(problem.config, years)
        kept = {
            n: getattr(problem.tables, n).query(f"year <= {config.years.last}")
            for n in OBSERVATIONS
        }
        files[years] = fitted_files(Problem(config, replace(problem.tables, **kept)), folder / name)
        files[years]["status"] = str(folder / name / "status.json")
        write_json({"failure": None}, files[years]["status"])
    return files


@pytest.fixture(scope="module")
def results_of(tmp_path_factory):
    @cache
    def results(fault):
        problem, rng = stock(fault), np.random.default_rng(0)
        fit, files = best_fit(problem), peel_files(problem, tmp_path_factory.mktemp("peels"))
        density = whitened_posterior(problem, fit.values)
        chain = sample_nuts(density, problem.config.mcmc, rng)
        posterior = pool_chains([chain_table(problem, density, chain)[problem.space.names]])
        predictive = predictive_checks(problem, map(density.parameter_values, chain.positions), rng)
        values = np.array([fit.values, *map(density.parameter_values, chain.positions)])
        return vars(retrospective(problem.config, files.pop(0), files)) | {
            "fit": fit_summary(fit, replay(problem.model, fit.values)),
            "mcmc": {"max_rhat": 1.0, "min_ess_bulk": 2000, "divergences": 0},
            "parameters": fit_tables.parameter_table(fit),
            "index_fit": fit_tables.index_fit_table(fit),
            "jitter": jittered_fits(problem, range(4)),
            "profiles": pd.concat(
                profile(problem, fit.values, name, 0.05, 5)
                for name in ("gamma", "natural_mortality")
            ),
            "predictive_intervals": predictive.intervals,
            "predictive_p_values": predictive.p_values,
            "size_residuals": one_step_ahead(fit_tables.size_fit_table(fit), rng),
            "point_draws": reference_points(replay(problem.model, values), ReferencePoints()),
            "correlations": correlations(posterior),
            "priors": prior_and_posterior(problem, posterior, rng),
        }

    return results


def failures(results):
    table, findings = scorecard(small_config(WITH_SURVEY), results)
    assert [finding.text for finding in findings] == table.meaning.dropna().tolist()
    return set(table.query("verdict != 'pass'").check)


def test_a_stock_with_no_fault_passes(results_of):
    assert failures(results_of(None)) == set()


@pytest.mark.parametrize(
    ("fault", "flags"),
    [
        ("creep", {"Hindcast MASE: pots", MORTALITY}),
        ("unreported catch", {MORTALITY}),
        ("creep beside a survey", {"Runs test p: pots", "Least posterior predictive p: pots"}),
    ],
)
def test_a_hidden_fault_is_flagged(results_of, fault, flags):
    assert failures(results_of(fault)) >= flags


def test_a_retrospective_pattern_is_flagged(results_of):
    results = results_of(None)
    hopeful = results["peels"].assign(
        exploitable_ratio=1.25 * results["peels"].base_exploitable_ratio
    )
    assert failures(results | {"peels": hopeful}) == {"Mohn's rho of the exploitable ratio"}
    (found,) = scorecard(small_config(WITH_SURVEY), results | {"peels": hopeful})[1]
    assert (found.kind, found.subject) == ("retrospective_bias", "exploitable_ratio")


def test_a_check_with_too_little_to_go_on_is_not_judged(results_of):
    results = results_of(None)
    peels = results["peels"]

    def unjudged(**changes):
        table, _ = scorecard(small_config(WITH_SURVEY), results | {"peels": peels} | changes)
        return set(table.query("verdict == 'not judged'").check)

    assert unjudged() == set()
    assert unjudged(hindcasts=results["hindcasts"].query("index == 'pots'")[:1]) == {
        "Hindcast MASE: pots"
    }
    closed = peels.assign(fishing_mortality=1e-5, base_fishing_mortality=1e-5)
    assert unjudged(peels=closed) == {"Mohn's rho of fishing mortality"}
    assert len(unjudged(peels=peels[:2])) == 3


def test_a_profile_s_last_point_is_not_called_its_best(results_of):
    results = results_of(None)
    falling = results["profiles"].assign(objective=1e4 - 100 * results["profiles"].value.rank())
    _, found = scorecard(small_config(WITH_SURVEY), results | {"profiles": falling})
    assert any("the end of the range tried, or perhaps higher" in f.text for f in found)


def test_leaving_out_a_source_is_fitting_without_it():
    problem = stock("creep beside a survey")
    table, _ = left_out(problem, best_fit(problem).values)
    indices = problem.tables.indices
    alone = Problem(
        problem.config, replace(problem.tables, indices=indices[indices["index"] != "pots"])
    )
    ratio = replay(alone.model, best_fit(alone).values).exploitable_ratio[0, -1]
    assert table.set_index("source").exploitable_ratio["pots"] == pytest.approx(ratio, rel=1e-4)
    assert abs(table.exploitable_ratio[0] / ratio - 1) > 0.01


def test_a_better_optimum_is_flagged(results_of):
    results = results_of(None)
    better = results["jitter"].assign(
        objective=results["fit"]["objective"] - np.array([0, 0, 0, 1])
    )
    assert failures(results | {"jitter": better}) == {"Gain of the best refit over the best fit"}


def test_a_profile_passes_through_the_best_fit_and_its_sources_add_up(results_of):
    results = results_of(None)
    curves = results["profiles"].pivot(
        index=["parameter", "value"], columns="source", values="objective"
    )
    np.testing.assert_allclose(curves.drop(columns="total").sum(axis=1), curves.total)
    base = results["profiles"].query("is_base and source == 'total'").objective
    np.testing.assert_allclose(base, [results["fit"]["objective"]] * 2, atol=1e-6)
    assert curves.total["gamma"].min() == pytest.approx(results["fit"]["objective"])


def test_a_hindcast_is_the_peel_stepped_on_with_no_deviation(tmp_path):
    problem = stock(None)
    files = peel_files(problem, tmp_path)
    files[3] = {"status": str(tmp_path / "failed.json")}
    write_json({"failure": "it broke"}, files[3]["status"])
    found = retrospective(problem.config, files.pop(0), files)
    assert found.peels.set_index("peel").failure.dropna().to_dict() == {3: "it broke"}

    config = peeled(problem.config, 2)
    kept = {n: getattr(problem.tables, n).query("year <= 2012") for n in OBSERVATIONS}
    fit = best_fit(Problem(config, replace(problem.tables, **kept)))
    history = replay(fit.problem.model, fit.values)
    catch = problem.tables.harvest.query("year == 2013").harvest_kg.to_numpy()[:, None]
    year = history.stocks.step_year(history.stocks.next_recruits(), catch, by_mortality=False)
    q = np.exp(np.log(kept["indices"].value / history.months.exploitable_kg.ravel()).mean())
    hindcast = found.hindcasts.query("peel == 2")
    np.testing.assert_allclose(hindcast.forecast, q * year.exploitable_kg[0], rtol=1e-6)
    np.testing.assert_allclose(hindcast.naive, problem.tables.indices.query("year == 2012").value)


GAP = "Median less the best fit, as a share of the median: recommended harvest"


@pytest.mark.parametrize(("best_t", "failed"), [(80, {GAP}), (95, set()), (120, set())])
def test_a_median_harvest_far_over_the_best_fits_fails(results_of, best_t, failed):
    results = results_of(None)
    draws = results["point_draws"]
    harvests = [best_t, *np.linspace(50, 150, len(draws) - 1)]
    assert (
        failures(results | {"point_draws": draws.assign(recommended_harvest_t=harvests)}) == failed
    )


def test_a_best_fit_in_the_tail_of_the_posterior_fails(results_of):
    results = results_of(None)
    draws = results["point_draws"].copy()
    draws.loc[0, "recommended_harvest_t"] = draws.recommended_harvest_t.quantile(0.03)
    failed = failures(results | {"point_draws": draws})
    assert failed - {GAP} == {"Share of the posterior under the best fit: recommended harvest"}
    closed = draws.assign(recommended_harvest_t=(draws.index > 8) * 50.0)
    assert failures(results | {"point_draws": closed}) == {GAP}


def test_mohns_rho_sees_an_error_of_scale_that_the_ratio_hides(results_of):
    results = results_of(None)
    scaled = results["peels"].eval("exploitable_biomass_t = 1.5 * base_exploitable_biomass_t")
    scaled = scaled.eval("fishing_mortality = base_fishing_mortality / 1.5")
    assert failures(results | {"peels": scaled}) == {
        "Mohn's rho of exploitable biomass in tonnes",
        "Mohn's rho of fishing mortality",
    }
