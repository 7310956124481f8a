"""The hand-written reverse pass against finite differences."""

import numpy as np
import pandas as pd
import pytest

from crabstock.config.load import load_config
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.paths import WORKFLOW
from stocks import assert_exact_gradient, queensland_stock, small_stock
from varied_stocks import varied_stock

FREE_M = {"natural_mortality": {"prior": {"mean": 0.1, "sd": 0.05}}}
QUEENSLAND_FORMS = {
    "as published": {},
    "removal first, M estimated": {
        "population": {"removal": "before_growth"},
        "parameters": FREE_M,
    },
    "M estimated, mu bounded": {"parameters": FREE_M | {"mu": {"lower": 2, "upper": 11}}},
    "both sexes spawn": {"biology": {"spawners": ["female", "male"]}, "parameters": FREE_M},
    "discards die": {"fleets": {"offshore": {"discard_mortality": 0.3}}},
    "weighted by cv": {"indices": {"commercial": {"weighting": "cv"}}},
}
KING_CRAB_FORM = {
    "population": {"start": "unfished"},
    "fleets": {"pot": {"discard_mortality": 0.2}},
    "retention": {"male": {"curve": {"offset": "offset", "slope": "keen"}}},
    "samples": {"landed": {"gear": "pot", "crabs": "kept"}},
    "parameters": FREE_M,
}


def random_point(problem, centre, seed):
    space, rng = problem.space, np.random.default_rng(seed)
    spread = np.minimum(0.01 * (space.upper - space.lower), 0.3)
    return space.inside(centre + spread * rng.standard_normal(len(centre)), 1e-3)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("form", QUEENSLAND_FORMS)
def test_queensland(form, seed):
    problem, values = queensland_stock(QUEENSLAND_FORMS[form], {"gamma": -0.7, "xi": 1.0})
    position = random_point(problem, problem.space.free(values), seed)
    assert_exact_gradient(problem.objective(), position)


@pytest.mark.parametrize("seed", range(3))
def test_a_stock_with_king_crab_features(seed):
    problem, values = small_stock(KING_CRAB_FORM)
    position = random_point(problem, problem.space.free(values), seed)
    assert_exact_gradient(problem.objective(), position)


@pytest.mark.parametrize("seed", range(3))
def test_golden_king_crab(public_data, seed):
    config = load_config([WORKFLOW / "config/golden_king_crab.yaml"])
    folder = public_data / "golden_king_crab"
    tables = {name: pd.read_csv(folder / f"{name}.csv") for name, source in config.data if source}
    for name in ("biology_at_size", "growth_transition"):
        tables[name]["sex"] = "male"
    tables["indices"]["cv"] = np.nan
    problem = Problem(config, ModelTables(**tables))
    assert_exact_gradient(problem.objective(), random_point(problem, problem.space.start, seed))


@pytest.mark.parametrize("stock", [small_stock, queensland_stock])
def test_where_the_stock_cannot_supply_the_catch(stock):
    problem, values = stock()
    values[problem.model.slot_of["gamma"]] -= 1.2
    objective = problem.objective()
    assert_exact_gradient(objective, problem.space.free(values))
    assert objective.work.terms[0] > 1


def test_in_the_coordinates_for_sampling():
    problem, values = queensland_stock()
    space, rng = problem.space, np.random.default_rng(1)
    root = 0.01 * rng.standard_normal((46, 92))
    density = problem.objective(
        space.for_sampling(space.unbounded(space.free(values)), root @ root.T)
    )
    assert_exact_gradient(density, 0.1 * rng.standard_normal(46))


def test_sampling_with_yearly_sex_ratios():
    population = {"deviations": "independent", "sex_ratio_sd": 2}
    case = varied_stock({"population": population})
    space = case.problem.space
    spread = 0.04 * np.eye(len(space.names))
    coordinates = space.for_sampling(space.unbounded(case.position), spread)
    assert len(coordinates.sex_slots) == 6
    assert_exact_gradient(case.problem.objective(coordinates), np.ones(len(spread)))
