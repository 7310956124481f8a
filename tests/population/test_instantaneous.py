"""Instantaneous fishing, against hand-worked cases and the plain model."""

import math

import numpy as np
import pytest

from crabstock.advice.reference_points import reference_points
from crabstock.config.load import load_config, merge
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.problem import Problem
from crabstock.findings import Kind
from crabstock.population.history import replay
from crabstock.population.kernel.mortalities import HIGHEST_F
from stocks import (
    SMALL,
    SMALL_TRUTH,
    assert_exact_gradient,
    design,
    simulated,
    small_config,
    small_harvest,
    small_stock,
    true_values,
)
from varied_stocks import BYCATCH, LAST_SURVEY, assert_as_the_plain_model, varied_stock

INSTANTANEOUS = {"population": {"fishing": "instantaneous"}}
EVERY_SIZE = {"male": {"legal_sizes": [{"size_mm": 0}]}}
FORMS = {
    "one fleet": [],
    "bycatch of both sexes": [BYCATCH, LAST_SURVEY],
    "split classes": [BYCATCH, {"population": {"classes": "split"}}],
    "removal after growth": [BYCATCH, {"population": {"removal": "after_growth"}}],
    "a fleet driven by effort": [BYCATCH, {"fleets": {"net": {"effort": {2001: 1, 2006: 2}}}}],
    "what the fleets see": [
        BYCATCH,
        {
            "samples": {"landed": {"gear": "pot", "crabs": "caught"}},
            "indices": {
                "returned": {"gear": "pot", "crabs": "discarded", "measure": "numbers"}
                | {"kind": "catch", "scale": 1}
            },
            "parameters": {"natural_mortality": {}},
        },
    ],
}


@pytest.mark.parametrize("form", FORMS)
def test_as_the_plain_model(form):
    def in_a_fished_month(sizes):
        return sizes.assign(month=np.where(sizes["sample"] == "landed", 11, sizes.month))

    case = varied_stock(INSTANTANEOUS, *FORMS[form], size_compositions=in_a_fished_month)
    assert_as_the_plain_model(case)


def stocks_of(fleets, count=1, **changes):
    config = load_config([], merge(SMALL, INSTANTANEOUS | changes) | {"fleets": fleets})
    problem = design(config, small_harvest(config).assign(harvest_kg=1.0))
    values = true_values(problem, SMALL_TRUTH, np.random.default_rng(0))
    return replay(problem.model, np.tile(values, (count, 1))).stocks


def by_class(*shares, **more):
    return {"selectivity": {"male": {"by_class": list(shares)}}} | more


def one_month(stocks, fishing, by_mortality):
    stocks, outcome = stocks.take(), stocks.new_outcome()
    stocks.step_months(range(1), outcome, 0 * stocks.curve_recruits, fishing[:, None], by_mortality)
    return outcome, stocks


def test_baranovs_equation_by_hand():
    """1,000 crabs of the top class, which cannot grow. One fleet selects them fully and another
    half, so at Fs of 0.6 and 0.8 they meet a Z of 1, and the fleets share the dead 60 to 40."""
    stocks = stocks_of({"pot": by_class(1), "net": by_class(0.5)}, retention=EVERY_SIZE)
    model, top = stocks.model, stocks.model.grid.classes - 1
    stocks.numbers[:] = 0
    stocks.numbers[0, 0, top] = 1000
    m, kg = model.config.biology.monthly_mortality, model.biologies.in_year(2003).weight_kg[0, top]
    catch_kg = np.array([[379.2723353, 252.8482235]]) * math.exp(-m / 2) * kg
    outcome, after = one_month(stocks, catch_kg, False)
    assert outcome.mortality[0, 0] == pytest.approx([0.6, 0.8], rel=1e-9)
    assert after.numbers.sum() == pytest.approx(367.8794412 * math.exp(-m), rel=1e-9)
    assert outcome.fleet_removed_kg[0, 0] == pytest.approx(catch_kg[0], rel=1e-9)
    assert outcome.exploitable_kg[0, 0] == pytest.approx(632.1205588 * math.exp(-m / 2) * kg)


def test_a_lightly_selected_class_can_be_fished_hard():
    stocks = stocks_of({"pot": by_class(0.03)}, retention=EVERY_SIZE)
    fished, unfished = (
        one_month(stocks, np.array([[f]]), True)[1].numbers.sum() for f in (100.0, 0.0)
    )
    assert fished / unfished == pytest.approx(math.exp(-3), rel=1e-12)


@pytest.fixture(scope="module")
def ten_fleets():
    rng, classes = np.random.default_rng(1), SMALL["sizes"]["classes"]
    names = ["pot", *(f"fleet_{n}" for n in range(9))]
    fleets = {
        name: by_class(*(rng.random(classes) ** 3).tolist(), discard_mortality=rng.random())
        for name in names
    }
    return stocks_of(fleets, 600)


def test_ten_overlapping_fleets_take_their_catches(ten_fleets):
    rng = np.random.default_rng(2)
    f = rng.random((600, 10)) ** 3 * np.geomspace(1e-4, 6, 600)[:, None]
    f *= rng.random(f.shape) < 0.9
    catch_kg = one_month(ten_fleets, f, True)[0].harvest_kg[:, 0]
    outcome, _ = one_month(ten_fleets, catch_kg, False)
    np.testing.assert_allclose(outcome.harvest_kg[:, 0], catch_kg, rtol=1e-10)
    np.testing.assert_allclose(outcome.mortality[:, 0], f, rtol=1e-8)


def test_catches_past_what_the_stock_holds_take_what_there_is(ten_fleets):
    rng = np.random.default_rng(3)
    most_kg = one_month(ten_fleets, np.full((600, 10), 2 * HIGHEST_F), True)[0].harvest_kg[:, 0]
    catch_kg = most_kg * rng.random((600, 10)) * np.geomspace(1, 1e4, 600)[:, None]
    outcome, after = one_month(ten_fleets, catch_kg, False)
    f, taken_kg = outcome.mortality[:, 0], outcome.harvest_kg[:, 0]
    assert np.isfinite(f).all() and (f <= 2 * HIGHEST_F).all() and (after.numbers >= 0).all()
    assert 0.05 < (f <= HIGHEST_F).mean() < 0.95 and (taken_kg <= catch_kg * (1 + 1e-8)).all()
    np.testing.assert_allclose(taken_kg[f <= HIGHEST_F], catch_kg[f <= HIGHEST_F], rtol=1e-8)


def test_the_gradient_where_a_catch_is_not_supplied():
    def once_too_large(harvest):
        return harvest.assign(harvest_kg=harvest.harvest_kg * np.where(harvest.index == 16, 40, 1))

    case = varied_stock(INSTANTANEOUS, BYCATCH, harvest=once_too_large)
    objective = case.problem.objective()
    assert objective.value(case.position) and objective.work.terms[0] > 1
    assert_exact_gradient(objective, case.position)


def test_a_catch_larger_than_the_stock_is_a_finding():
    problem, _ = small_stock(INSTANTANEOUS)
    held = {"parameters": {"gamma": {"fixed": -13}}, "population": {"start": "unfished"}}
    fit = best_fit(Problem(small_config(merge(INSTANTANEOUS, held)), problem.tables))
    history = replay(fit.problem.model, fit.values)
    summary = fit_summary(fit, history)
    assert Kind.SHORTFALL in {finding.kind for finding in summary["problems"]}
    assert np.isfinite(summary["objective"]) and summary["shortfall_t"] > 100
    assert all(np.isfinite(values).all() for values in history.annual().values())


def test_two_areas():
    areas = {
        "areas": {"north": {"recruit_share": 2}, "south": {}},
        "fleets": {"pot": {"area": "north"}, "other": SMALL["fleets"]["pot"] | {"area": "south"}},
        "movement": [{"from": "north", "to": "south", "probability": 0.1}],
    }
    config = small_config(merge(INSTANTANEOUS, areas))
    harvest = small_harvest(config)
    harvest = harvest.assign(fleet=np.where(harvest.index % 3, "pot", "other"))
    problem, values = simulated(config, harvest, SMALL_TRUTH | {"gamma": -2.6})
    months = replay(problem.model, values).months
    np.testing.assert_allclose(months.harvest_kg.sum(axis=-1).ravel(), harvest.harvest_kg, 1e-10)
    assert_exact_gradient(problem.objective(), problem.space.free(values))


def test_a_proxy_that_takes_every_large_crab_is_marked():
    """Spawners are mostly smaller than the gear selects."""
    proxy = {"proxy": "spawner_per_recruit", "years": [2002, 2005], "spawner_share": 0.3}
    points = {}
    for fishing in ("fraction", "instantaneous"):
        changes = {"population": {"fishing": fishing}, "reference_points": proxy}
        case = varied_stock(changes, {"biology": {"spawners": ["male"]}}, known={"l50_pot": 140})
        points[fishing] = reference_points(case.history(), case.config.reference_points).iloc[0]
    assert points["instantaneous"].target_in_range and not points["fraction"].target_in_range
    assert not points["instantaneous"].leaves_large_crabs
