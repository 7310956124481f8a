from dataclasses import replace

import numpy as np
import pytest

from crabstock.advice.closed_loop import manager
from crabstock.advice.closed_loop.evaluate import evaluate, score_table
from crabstock.advice.closed_loop.operating_model import Luck
from crabstock.advice.equilibrium import recent_f
from crabstock.advice.options import Option
from crabstock.advice.projections import project
from crabstock.config.advice import ReferencePoints
from crabstock.config.management import Procedure
from crabstock.paths import LIBRARY
from crabstock.population.history import replay
from crabstock.workflow.imports import imported_files
from stocks import small_stock

NO_ERROR = {f"{name}_sd": 0 for name in ("catch_rate", "survey", "assessment", "implementation")}
QUOTA = {"quota_rule": {"base_t": 60, "maximum_t": 60, "current_t": 60}}
F_TARGET = 0.03


def closed_loop(candidates, case=None, replicates=1, change_luck=None):
    settings = {"candidates": candidates, "cases": {"case": case or {}}, "years": 12}
    problem, values = small_stock({"procedures": settings | (NO_ERROR if replicates == 1 else {})})
    history = replay(problem.model, np.tile(values, (replicates, 1)))
    luck = Luck.draw(history, problem.config)
    if replicates == 1:
        luck = replace(luck, deviations=0 * luck.deviations)
    luck = change_luck(luck) if change_luck else luck
    return history, evaluate(history, np.full(replicates, F_TARGET), problem.config, "case", luck)


def ratios(years):
    return np.column_stack([year.exploitable_ratio for year in years])


def harvests(years):
    return np.column_stack([year.activity.harvest_kg.sum(axis=(1, 2)) for year in years]) / 1000


@pytest.mark.parametrize(
    ("procedure", "option"),
    [
        ({"control_rule": True, "buffer": 0.8}, Option("control_rule", buffer=0.8)),
        ({"effort_cap": 0.7}, Option("target_f", buffer=0.7)),
        ({"effort_cap": 0.7, "closure_threshold": 0.01}, Option("target_f", buffer=0.7)),
        (
            {"quota_rule": QUOTA["quota_rule"] | {"survey_target": 0.1}},
            Option("constant_harvest", 60),
        ),
    ],
)
def test_with_no_error_the_closed_loop_is_the_deterministic_projection(procedure, option):
    history, runs = closed_loop({"one": procedure})
    f = np.array([F_TARGET]) if option.kind == "control_rule" else recent_f(history, 5)
    expected = project(history, ReferencePoints(), f, option, np.zeros((1, 12)))
    np.testing.assert_allclose(ratios(runs["one"]), expected.exploitable_ratio, rtol=1e-9)
    np.testing.assert_allclose(harvests(runs["one"]), expected.harvest_t, rtol=1e-9)


def test_all_procedures_meet_the_same_random_numbers():
    rule = {"control_rule": True}
    _, runs = closed_loop({"first": rule, "between": QUOTA, "last": rule}, replicates=30)
    np.testing.assert_array_equal(harvests(runs["first"]), harvests(runs["last"]))
    assert harvests(runs["first"]).std(axis=0).min() > 0


def test_a_procedure_cannot_read_the_true_state():
    code = imported_files(LIBRARY / "advice/closed_loop/manager.py")
    assert not any(file.is_relative_to(LIBRARY / "population") for file in code)

    def blinded(luck):
        return replace(luck, assessment=0 * luck.assessment)

    _, runs = closed_loop({"rule": {"control_rule": True}}, change_luck=blinded)
    assert ratios(runs["rule"])[0, -1] > 0.95 and not harvests(runs["rule"]).any()


def test_closed_months_have_no_catch_and_a_quota_moves_to_the_others():
    closed = {"closed_months": {"pot": [2, 3]}}
    _, runs = closed_loop({"effort": closed, "quota": closed | QUOTA})
    for years in runs.values():
        assert (years[0].activity.harvest_kg[0, :, 0] == 0).nonzero()[0].tolist() == [1, 2]
    assert harvests(runs["quota"])[0, 0] == pytest.approx(runs["quota"][0].level[0])


@pytest.mark.parametrize(("low_month", "months_open"), [(0, 2), (4, 6), (10, 12)])
def test_a_low_catch_rate_closes_the_year_one_month_later(low_month, months_open):
    def one_low_month(luck):
        luck.catch_rate[:, 2, low_month] = 0.01  # in the first year ahead
        return luck

    _, runs = closed_loop({"one": {"closure_threshold": 0.2}}, change_luck=one_low_month)
    first, second = (year.activity.harvest_kg[0, :, 0] > 0 for year in runs["one"][:2])
    assert first.tolist() == [True] * months_open + [False] * (12 - months_open) and second.all()


def test_the_quota_changes_every_two_years_and_a_closed_fishery_can_reopen():
    procedure = Procedure(quota_rule={"base_t": 100, "maximum_t": 200, "current_t": 100})
    one = manager.Manager(procedure, ReferencePoints(), 1.0, np.zeros((12, 1)))

    def level(year, fishery, survey):
        return one.level(
            year, manager.Observations(np.ones(1), np.array([fishery]), np.array([survey]))
        )[0]

    assert level(0, [0.3, 0.5], [0.4, 0.4]) == level(1, [2, 2], [2, 2]) == 0
    assert level(2, [np.nan, np.nan], [0.7, 0.9]) == pytest.approx(80)


def test_creep_and_hyperstability_deplete_the_stock_at_the_same_nominal_effort():
    heavy = {"one": {"effort_cap": 3}}
    base, creep, stable = (
        closed_loop(heavy, case)[1]["one"]
        for case in ({}, {"catchability_creep": 0.05}, {"hyperstability": 0.5})
    )
    assert ratios(base)[0, -1] > max(ratios(creep)[0, -1], ratios(stable)[0, -1])
    for years in (base, creep, stable):
        assert years[-1].activity.effort.sum() == pytest.approx(3, rel=0.02)


def test_scores():
    history, runs = closed_loop({"closed": {"effort_cap": 0}, "heavy": {"effort_cap": 8}})
    closed, heavy = score_table(runs, history, history.stocks.model.config, "case").itertuples()
    assert (
        closed.mean_harvest_t
        == closed.probability_below_limit
        == closed.share_of_years_changed
        == 0
    )
    assert heavy.mean_harvest_t == pytest.approx(harvests(runs["heavy"]).mean())
    assert heavy.probability_below_limit == (ratios(runs["heavy"]) < 0.2).mean() > 0.5
