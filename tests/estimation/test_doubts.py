"""Findings about a best fit that converged, and may still be wrong."""

import logging
from dataclasses import replace

import numpy as np
import pytest
from flat_indices import flat_problem

from crabstock import log
from crabstock.config.model_doubts import model_doubts
from crabstock.errors import InputError
from crabstock.estimation.estimate_doubts import estimate_doubts
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import Problem
from crabstock.estimation.scale_doubts import MAX_SCALE_ERROR, scale_doubts
from crabstock.findings import Kind
from crabstock.population.history import replay
from stocks import small_config, small_stock

LATER = {"retention": {"male": {"legal_sizes": [{"size_mm": 130}]}}}


def kinds(fit):
    return {found.kind for found in estimate_doubts(fit, replay(fit.problem.model, fit.values))}


def test_a_flat_noisy_index_is_no_evidence_of_a_collapse():
    fit = best_fit(flat_problem(np.random.default_rng(0), {"population": {"warm_up_years": 30}}))
    slot = fit.problem.model.slot_of["gamma"]
    assert replay(fit.problem.model, fit.values).exploitable_ratio[0, -1] < 0.5
    assert np.sqrt(fit.covariance[slot, slot]) < MAX_SCALE_ERROR / 2
    assert [found.kind for found in scale_doubts(fit)] == [Kind.OPEN_SCALE]


@pytest.mark.parametrize("deviations", ["sum_to_zero", "independent"])
def test_an_informative_stock_draws_none(deviations):
    fit = best_fit(small_stock({"population": {"deviations": deviations}})[0])
    assert not kinds(fit) and not list(scale_doubts(fit))


@pytest.mark.parametrize(("shift_mm", "is_found"), [(0, False), (25, True)])
def test_an_estimate_far_out_in_its_prior(shift_mm, is_found):
    problem, truth = small_stock()
    prior = {"mean": truth[problem.model.slot_of["l50"]] + shift_mm, "sd": 5}
    fit = best_fit(Problem(small_config({"parameters": {"l50": {"prior": prior}}}), problem.tables))
    assert (Kind.PRIOR_CONFLICT in kinds(fit)) == is_found


def test_a_start_at_many_times_unfished():
    held = {f"start_male_{n}": {"fixed": 0.5} for n in (12, 13)}
    config = small_config({"population": {"start": "estimated"}, "parameters": held})
    problem = Problem(config, small_stock()[0].tables)
    fit = best_fit(problem)
    assert Kind.STARTING_BIOMASS in kinds(fit)


def test_a_month_that_takes_every_large_crab():
    problem, values = small_stock({"population": {"fishing": "instantaneous"}})
    fit, harvest = best_fit(problem), problem.tables.harvest.copy()
    harvest.loc[harvest.index[-1], "harvest_kg"] *= 1000
    heavy = replace(problem.tables, harvest=harvest).population(problem.config)
    assert Kind.HEAVY_FISHING not in kinds(fit)
    assert Kind.HEAVY_FISHING in {f.kind for f in estimate_doubts(fit, replay(heavy, values))}


@pytest.mark.parametrize(
    ("changes", "is_found"),
    [
        ({"periods": {"now": {"first": 2010, "last": 2014} | LATER}}, True),
        ({"periods": {"now": {"first": 2010} | LATER}}, False),
        ({"periods": {"now": {"first": 2010, "last": 2013} | LATER}}, False),
        (
            {
                "varying": {
                    "now": {"parameter": "l50", "form": "block", "first": 2010, "last": 2014}
                }
            },
            True,
        ),
    ],
)
def test_gear_that_ends_with_the_data_is_named(changes, is_found):
    names = {found.name for found in model_doubts(small_config(changes))}
    assert ("setting.now" in names) == is_found


def test_a_long_fit_says_how_it_is_going(monkeypatch, caplog):
    problem, _ = small_stock({"population": {"deviations": "independent"}})
    caplog.set_level(logging.INFO, "crabstock")
    log.progress("Fitting")
    monkeypatch.setattr(log, "QUIET_SECONDS", -1)
    best_fit(problem)
    assert {"Search", "Tuning,"} <= {message.split()[0] for message in caplog.messages}


@pytest.mark.parametrize(("future", "is_found"), [("last", True), ("none", False)])
def test_halved_recruitment_that_lasts_halves_the_baseline(future, is_found):
    problem, _ = small_stock()
    first = problem.config.years.last - 2
    shift = {"parameter": "unfished_recruits", "form": "block", "first": first, "future": future}
    changes = {"varying": {"shift": shift}, "parameters": {"shift": {"fixed": float(np.log(0.5))}}}
    fit = best_fit(Problem(small_config(changes), problem.tables))
    assert (Kind.MOVED_BASELINE in kinds(fit)) == is_found


@pytest.mark.parametrize(
    ("multiplier", "expected"), [(1.2, {Kind.SETTING}), (70, {Kind.SETTING, Kind.UNIT})]
)
def test_a_multiplier_that_still_holds_or_is_a_percentage(multiplier, expected):
    name = next(iter(small_config().fleets))
    config = small_config({"fleets": {name: {"harvest_multiplier": multiplier}}})
    assert {f.kind for f in model_doubts(config) if f.subject == f"{name}_multiplier"} == expected


def test_a_season_in_centimetres():
    config = small_config({"retention": {"male": {"seasons": [{"months": [7], "size_mm": 11}]}}})
    assert Kind.LEGAL_SIZE in {found.kind for found in model_doubts(config)}


def test_a_harvest_in_a_closed_month_is_refused():
    config = small_config({"retention": {"male": {"seasons": [{"months": [7], "kept_share": 0}]}}})
    with pytest.raises(InputError, match="month 7 of"):
        Problem(config, small_stock()[0].tables)
