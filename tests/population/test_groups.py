"""A terminal moult, and areas with movement."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from crabstock.advice.closed_loop.evaluate import evaluate
from crabstock.advice.closed_loop.operating_model import Luck
from crabstock.advice.reference_points import reference_points
from crabstock.config.load import merge
from crabstock.config.model_doubts import model_doubts
from crabstock.errors import InputError
from crabstock.estimation.fit import best_fit
from crabstock.population.group_tables import area_table
from crabstock.population.history import replay
from stocks import (
    SMALL,
    SMALL_TRUTH,
    assert_exact_gradient,
    biology_of,
    design,
    growth_of,
    moves_of,
    simulated,
    small_config,
    small_harvest,
    true_values,
)

POT = SMALL["fleets"]["pot"]
SIZES = np.arange(45, 176, 10)
MOULT = {"increment_mm": 20, "increment_scale_mm": 1, "moult_probability": 0.8}
TERMINAL = {
    "biology": {
        "terminal_moult": True,
        "growth_months": [4, 10],
        "sexes": {"male": {"growth": MOULT, "maturity": {"intercept": -13, "slope_per_mm": 0.1}}},
        "mortality": {"m_mature": {"maturity": "mature", "times": 0.7}},
    },
    "samples": {
        "observed": {"maturity": "mature"},
        "young": {"gear": "pot", "crabs": "caught", "maturity": "immature"},
    },
    "parameters": {"m_mature": {}},
}
TWINS = {
    "areas": {"north": {}, "south": {}},
    "fleets": {"pot": {"area": "north"}, "other": POT | {"area": "south"}},
    "movement": [
        {"from": "north", "to": "south", "probability": 0.1},
        {"from": "south", "to": "north", "probability": 0.1},
    ],
    "population": {"recruitment": "beverton_holt", "recruitment_month": None},
}
UNLIKE = merge(
    TWINS,
    {
        "areas": {
            "north": {"recruit_share": 3, "season": "north", "spawning_share": 0.4},
            "south": {"sexes": {"male": {"weight": {"a": 1.2e-4, "b": 3}}}},
        },
        "fleets": {"third": POT | {"area": "north"}},
        "movement": [{"from": "north", "to": "south", "probability": 0.2, "months": [3, 4]}],
        "indices": {"south": {"gear": "other", "crabs": "kept", "measure": "weight"}},
        "parameters": {"north_recruit_share": {}},
    },
)
KNOWN = SMALL_TRUTH | {"gamma": -3.6, "mu": 4.0, "kappa": 1.0, "north_mu": 9.0, "north_kappa": 2.0}


def shared_harvest(config):
    harvest = small_harvest(config)
    each = harvest.harvest_kg / len(config.fleets)
    return pd.concat(harvest.assign(fleet=name, harvest_kg=each) for name in config.fleets)


def stock(changes):
    config = small_config(changes)
    return simulated(config, shared_harvest(config), KNOWN)


def test_only_crabs_that_moult_mature_and_then_they_never_grow():
    config = small_config(TERMINAL)
    moves = moves_of(biology_of(config))
    going_on = {"biology": {"terminal_moult": False, "mortality": None}, "parameters": None}
    april, grown = moves[3], growth_of(biology_of(small_config(merge(TERMINAL, going_on))))[0, 3]
    moulted = grown - 0.2 * np.eye(14)
    assert april[0, 1] == pytest.approx(moulted * expit(-13 + 0.1 * SIZES))
    assert april[0, 0] + april[0, 1] == pytest.approx(grown)
    assert april[1, 1] == pytest.approx(np.eye(14)) and not april[1, 0].any()
    assert not moves[4, 0, 1].any()


@pytest.mark.parametrize(
    "changes", [TERMINAL, UNLIKE, merge(UNLIKE, TERMINAL)], ids=["moult", "areas", "both"]
)
def test_numbers_are_conserved_and_the_gradient_is_exact(changes):
    problem, values = stock(changes)
    assert moves_of(biology_of(problem.config)).sum(axis=(2, 4)) == pytest.approx(1, abs=1e-12)
    assert_exact_gradient(problem.objective(), problem.space.free(values) + 0.01)
    if "m_mature" in problem.model.slot_of:
        values[problem.model.slot_of["m_mature"]] = 1
    stocks = replay(problem.model, values).stocks
    before = stocks.numbers.sum()
    stocks.step_year(0 * stocks.curve_recruits, np.zeros(1), by_mortality=True)
    assert stocks.numbers.sum() == pytest.approx(before * np.exp(-0.72), rel=1e-12)


def test_movement_by_hand():
    moves = moves_of(biology_of(small_config(UNLIKE))).sum(axis=4)[..., 0]
    assert moves[2] == pytest.approx(np.array([[0.8, 0.2], [0, 1]]))
    assert moves[4] == pytest.approx(np.eye(2))


@pytest.mark.parametrize("points", [{}, {"proxy": "spawner_per_recruit", "years": [2001, 2014]}])
def test_two_identical_areas_give_the_answer_for_one(points):
    results = []
    for changes in (TWINS, {"population": TWINS["population"]}):
        config = small_config(changes | {"reference_points": points})
        problem = design(config, shared_harvest(config))
        values = true_values(problem, KNOWN, np.random.default_rng(0))
        history = replay(problem.model, values, None, config.reference_points.years)
        objective = problem.objective().value(problem.space.free(values))
        found = reference_points(history, config.reference_points).astype(float)
        results.append([objective, *found.iloc[0], *np.ravel(list(history.annual().values()))])
    assert results[0] == pytest.approx(results[1], rel=2e-5)


@pytest.mark.parametrize("changes", [TERMINAL, UNLIKE], ids=["moult", "areas"])
def test_a_fit_recovers_the_stock(changes):
    problem, values = stock(
        merge(changes, {"parameters": {"xi": {"fixed": 1.0986}} if changes is UNLIKE else {}})
    )
    fit = best_fit(problem)
    found, true = replay(problem.model, np.array([fit.values, values])).exploitable_ratio
    assert fit.converged and found == pytest.approx(true, rel=0.15)


@pytest.mark.parametrize("peak", [0.7, 11.5])
def test_an_areas_season_is_found_half_a_year_from_its_start(peak):
    config = small_config(merge(UNLIKE, {"parameters": {"xi": {"fixed": 1.0986}}}))
    problem, _ = simulated(config, shared_harvest(config), KNOWN | {"north_mu": peak})
    fit = best_fit(problem)
    assert fit.converged and not {"north_mu", "north_kappa"} & set(fit.on_bound)
    assert abs((fit.values[problem.model.slot_of["north_mu"]] - peak + 6) % 12 - 6) < 0.5


def test_fecundity_weights_spawners_by_their_eggs():
    line = {"intercept": -100, "slope_per_mm": 1}
    biology = biology_of(small_config({"biology": {"sexes": {"male": {"fecundity": line}}}}))
    eggs = biology.spawning_kg[0].known / biology.maturity[0].known
    assert eggs / eggs[-1] == pytest.approx(np.maximum(SIZES - 100, 0) / 75)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fleets": {"pot": {"area": "nort"}}}, "Did you mean"),
        ({"fleets": {"pot": {"area": None}}}, "fleets.pot.area is missing"),
        ({"areas": {"east": {"recruit_share": 0}}}, "none can reach it"),
        ({"movement": [{"from": "north", "to": "south", "probability": 0.6}] * 2}, "120% of crabs"),
        ({"movement": [{"from": "north", "to": "south", "probability": 0.1}] * 2}, "two routes"),
        ({"movement": [{"origin": "north", "to": "south", "probability": 0.1}]}, "movement.0.from"),
        ({"population": {"removal": "after_growth"}}, "before_growth"),
        ({"biology": {"terminal_moult": True}}, "grow by moults"),
        ({"biology": {"mortality": {"m": {"maturity": "mature", "times": 2}}}}, "terminal_moult"),
    ],
)
def test_settings_that_cannot_work_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        small_config(merge(TWINS, changes))


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ({"weight": {"a": 2e-7, "b": 3}}, "By areas.south.sexes.male.weight"),
        ({"maturity": {"intercept": -10, "slope_per_mm": 0.01}}, "areas.south.sexes.male.maturity"),
        (
            {"growth": {"asymptotic_size_mm": 400, "rate_per_year": 1, "increment_scale_mm": 1}},
            "males in south would grow",
        ),
    ],
)
def test_an_areas_own_biology_is_doubted_like_the_stocks(slip, message):
    assert not model_doubts(small_config(TWINS))
    doubts = model_doubts(
        small_config(merge(TWINS, {"areas": {"south": {"sexes": {"male": slip}}}}))
    )
    assert any(message in doubt.text for doubt in doubts), doubts


def test_crabs_that_stop_moulting_do_not_outgrow_the_last_class():
    def outgrows(changes):
        return any(
            f.kind == "last_class" for f in model_doubts(small_config(merge(TERMINAL, changes)))
        )

    early, late = (
        {"biology": {"sexes": {"male": {"maturity": {"intercept": i}}}}} for i in (-11, -25)
    )
    assert not outgrows(early) and outgrows(late)


def test_a_price_by_size_weights_what_is_landed():
    landed = []
    for prices in ({}, {0: 2}, {0: 1, 150: 3}):
        problem, values = stock({"fleets": {"pot": {"price_by_size": prices}}})
        landed.append(replay(problem.model, values).months)
    assert landed[0].priced_kg == pytest.approx(landed[0].harvest_kg)
    assert landed[1].priced_kg == pytest.approx(2 * landed[0].harvest_kg)
    kg = problem.model.numbers(problem.model.run(values))[0, 0] * SIZES**3
    kg *= expit(0.15 * (SIZES - 110)) * (SIZES >= 120)
    first = landed[2].priced_kg[0, 0, 0, 0] / landed[2].harvest_kg[0, 0, 0, 0]
    assert first == pytest.approx(np.average(np.where(SIZES > 150, 3, 1), weights=kg))


def test_tables_by_area_add_up_to_the_stock():
    problem, values = stock(TWINS)
    history = replay(problem.model, values)
    areas = area_table(history).groupby("fishing_year").mean(numeric_only=True)
    assert areas.exploitable_ratio.to_numpy() == pytest.approx(history.exploitable_ratio[0])
    assert areas.fishing_mortality.to_numpy() == pytest.approx(
        history.annual()["fishing_mortality"][0]
    )


def test_an_area_closes_alone_and_at_the_rate_that_its_effort_sustains():
    errors = {f"{name}_sd": 0 for name in ("catch_rate", "implementation")}
    candidates = {
        "share": {"closure_threshold": 0.2},
        "lenient": {"closure_effort": 3},
        "strict": {"closure_effort": 0.1},
    }
    procedures = {"candidates": candidates, "years": 2} | errors
    problem, values = stock(TWINS | {"procedures": procedures})
    history = replay(problem.model, values)
    luck = Luck.draw(history, problem.config)
    luck.area_catch_rate[:, 0, 4, 1] = 0.01
    runs = evaluate(history, np.full(1, 0.03), problem.config, "base", luck)
    months_open = {
        name: [(year.activity.harvest_kg[0] > 0).sum(axis=0).tolist() for year in years]
        for name, years in runs.items()
    }
    assert months_open["share"] == months_open["lenient"] == [[12, 6], [12, 12]]
    assert months_open["strict"][0] == [2, 2]
