"""The model against an independent implementation, at the published parameters."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crabstock.advice.equilibrium import Equilibria
from crabstock.advice.reference_points import equilibrium_points
from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.population.biology import BiologyTables
from crabstock.population.history import replay
from crabstock.population.model import PopulationModel
from stocks import HARVEST, PUBLISHED

REFERENCE = Path(__file__).parents[1] / "reference"


@pytest.fixture(scope="module", params=["after_growth", "before_growth"])
def case(request):
    config = load_config([PUBLISHED_CONFIG], {"population": {"removal": request.param}})
    model = PopulationModel(config, BiologyTables(), HARVEST)
    return request.param, replay(model, model.values(PUBLISHED))


def test_the_trajectory_matches(case):
    order, history = case
    expected = pd.read_csv(REFERENCE / "replay_trajectory.csv")
    ratio = expected[f"exploitable_ratio_{order}"]
    np.testing.assert_allclose(history.exploitable_ratio[0], ratio, rtol=1e-3)
    np.testing.assert_allclose(history.spawning_ratio[0], expected.spawning_ratio, rtol=1e-3)
    np.testing.assert_allclose(history.deviation[0], expected.recruitment_deviation, rtol=1e-3)


def test_the_reference_points_match(case):
    order, history = case
    reference = json.loads((REFERENCE / "equilibrium.json").read_text())
    months, fleets = reference["fishing_pattern"].values()
    equilibria = Equilibria(history.stocks, np.outer(months, list(fleets.values())))
    found = equilibrium_points(equilibria, 0.6)
    at_target = equilibria.at(found["f_target"]).months
    found |= {
        "unfished_exploitable_t": history.stocks.unfished_exploitable_kg.mean(axis=1) / 1000,
        "unfished_spawning_index": history.stocks.unfished_spawning_kg / 1000,
        "removed_over_landed_at_target": [at_target.removed_kg.sum() / at_target.harvest_kg.sum()],
    }
    assert {name: found[name][0] for name in reference[order]} == pytest.approx(
        reference[order], rel=1e-3
    )
