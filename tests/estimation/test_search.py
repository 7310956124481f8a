"""Fits that one search gets wrong, and the warnings that name a wrong model's faults."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from crabstock.config.estimation import Mcmc
from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.diagnostics.starting_state import freed_start
from crabstock.errors import InputError
from crabstock.estimation.chains import run_chain
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.posterior import Chain
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import assessed_history
from crabstock.paths import WORKFLOW
from stocks import (
    SMALL,
    SMALL_TRUTH,
    problem_of,
    simulated,
    small_config,
    small_harvest,
    small_stock,
)

pytestmark = pytest.mark.slow

EXAMPLE = WORKFLOW / "tests" / "release_1" / "example"


def problems(problem):
    """The texts, by kind and subject."""
    fit = best_fit(problem)
    summary = fit_summary(fit, assessed_history(problem.model, fit.values, problem.config))
    return {(found.kind, found.subject): found.text for found in summary["problems"]}


@pytest.mark.parametrize(
    ("gamma", "lowest"), [(-1.6, -1729.530), (-1.57, -1729.599), (-1.4, -1727.788)]
)
def test_a_stock_that_cannot_supply_its_catch_at_the_start_is_fitted(gamma, lowest):
    """The lowest values are those of a profile that works outward from the free fit."""
    config = load_config([PUBLISHED_CONFIG], {"parameters": {"gamma": {"fixed": gamma}}})
    tables = ModelTables.read({file.stem: str(file) for file in EXAMPLE.iterdir()})
    fit = best_fit(Problem(config, tables))
    assert fit.converged and fit.minimum.value == pytest.approx(lowest, abs=2e-3)


def test_a_wrong_starting_state_shows_and_a_right_one_does_not():
    starts = {f"start_male_{size}": -4.0 + 3 * (size in (9, 10)) for size in range(1, 15)}
    config = small_config({"population": {"start": "estimated"}})
    skewed, _ = simulated(config, small_harvest(config), SMALL_TRUTH | {"gamma": -3.9} | starts)
    found = []
    for problem in (Problem(small_config(), skewed.tables), small_stock()[0]):
        found.append(freed_start(problem, best_fit(problem).values))
    assert found[0]["gain"] > 2 * found[0]["extra_parameters"]
    assert found[1]["gain"] < found[1]["extra_parameters"]


def test_bristol_bay_from_equilibrium_is_warned_of_its_start_and_catchability(public_data):
    problem = problem_of(public_data / "bristol_bay_king_crab" / "stock.yaml")
    fit = best_fit(problem)
    assert fit.minimum.value < -765.1  # One search stops at −751.3.
    start = freed_start(problem, fit.values)
    assert start["gain"] > 5 * start["extra_parameters"] and start["median_change"] > 0.5
    summary = fit_summary(fit, assessed_history(problem.model, fit.values, problem.config))
    texts = {(found.kind, found.subject): found.text for found in summary["problems"]}
    assert "its catchability is 0.09" in texts["catchability", "nmfs_trawl"]


def test_st_matthew_is_warned_of_its_effective_sample_sizes(public_data):
    problem = problem_of(public_data / "st_matthew_king_crab" / "stock.yaml")
    assert ("inflated_sizes", "") in problems(problem)


@pytest.mark.parametrize(("classes", "is_warned"), [([1] * 7 + [0], True), ([0] * 7 + [1], False)])
def test_fleets_that_catch_different_crabs_hard_in_one_month_are_warned_of(classes, is_warned):
    bycatch = {
        "selectivity": {"male": {"by_class": classes}},
        "retention": "none",
        "harvest": "caught",
    }
    config = small_config(
        {"fleets": {"trawl": bycatch | {"discard_mortality": 0.01 if is_warned else 1}}}
    )
    pots = small_harvest(config)
    harvest = pd.concat([pots, pots.assign(fleet="trawl", harvest_kg=2e4 if is_warned else 2e3)])
    problem, _ = simulated(config, harvest, SMALL_TRUTH | {"gamma": -4.0})
    assert (("false_competition", "pot") in problems(problem)) == is_warned


class Plain:
    size = 2

    def parameter_values(self, position):
        return position


def sampler(correlation, diverges_under, asked):
    def sample(density, settings, rng):
        asked.append(round(settings.target_accept, 2))
        draws = rng.standard_normal((settings.draws, 2))
        for i in range(1, len(draws)):
            draws[i] += correlation * draws[i - 1]
        diverged = np.arange(len(draws)) < (settings.target_accept < diverges_under)
        return Chain(draws, diverged, np.ones(len(draws), dtype=int), diverged & False)

    return sample


@pytest.mark.parametrize(
    ("correlation", "diverges_under", "runs", "diverged"),
    [
        (0.0, 0, [0.8], 0),
        (0.75, 0, [0.8, 0.8], 0),
        (0.99, 0, [0.8] * 4, 0),
        (0.0, 0.9, [0.8, 0.93], 0),
        (0.0, 1.0, [0.8, 0.93, 0.98, 0.99], 1),
    ],
)
def test_a_chain_runs_on_until_it_has_done_its_share(correlation, diverges_under, runs, diverged):
    asked, settings = [], Mcmc(draws=1000)
    chain = run_chain(
        sampler(correlation, diverges_under, asked), Plain(), settings, np.random.default_rng(0)
    )
    assert asked == runs and chain.diverged.sum() == diverged
    assert len(chain.positions) == 1000 and chain.evaluations.sum() == 1000 * len(runs)


@pytest.mark.parametrize(("crabs_a_kg", "is_warned"), [(3.0, False), (0.003, True)])
def test_a_harvest_in_thousands_beside_weights_is_warned_of(crabs_a_kg, is_warned):
    problem, _ = small_stock()
    harvest = problem.tables.harvest
    early = harvest.year < 2006
    harvest = harvest.assign(
        harvest_number=(harvest.harvest_kg * crabs_a_kg).where(early),
        harvest_kg=harvest.harvest_kg.mask(early),
    )
    found = problems(Problem(problem.config, replace(problem.tables, harvest=harvest)))
    assert (("harvest_units", "pot") in found) == is_warned


@pytest.mark.parametrize("last", [None, 2010])
def test_a_die_off_with_no_end_is_warned_of(last):
    die_off = {"first": 2009, "last": last, "biology": {"mortality": {"die": {"times": 1.2}}}}
    found = problems(small_stock({"periods": {"heat": die_off}}, {"gamma": -4.0})[0])
    assert (("setting", "heat") in found) == (last is None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"periods": {"old": {"first": 1909, "last": 1910}}}, "before the first fishing year"),
        (
            {
                "periods": {"late": {"first": 2005}},
                "fleets": {
                    "net": SMALL["fleets"]["pot"] | {"retention": "none", "harvest": "caught"}
                },
            },
            "would remove nothing",
        ),
    ],
)
def test_settings_that_would_do_nothing_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        small_config(changes)


def test_a_few_discards_by_weight_in_closed_years_are_no_sign_of_wrong_units():
    closed = {"first": 2006, "last": 2007, "fleets": {"pot": {"harvest": "discarded"}}}
    problem, _ = small_stock()
    harvest = problem.tables.harvest
    is_closed = harvest.year.between(2006, 2007)
    harvest = harvest.assign(
        harvest_number=(3 * harvest.harvest_kg).mask(is_closed),
        harvest_kg=(harvest.harvest_kg / 1000).where(is_closed),
    )
    config = small_config({"periods": {"closed": closed}})
    found = problems(Problem(config, replace(problem.tables, harvest=harvest)))
    assert "harvest_units" not in {kind for kind, _ in found}
