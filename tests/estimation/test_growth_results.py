"""Growth estimated from data that the model drew, and the tables that show it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from crabstock.estimation.fit import Fit, best_fit
from crabstock.estimation.growth_doubts import growth_doubts
from crabstock.estimation.growth_results import growth_bands, moult_fit_table, tag_fit_table
from crabstock.estimation.problem import Problem
from stocks import SMALL_TRUTH, simulated, small_config, small_harvest

MOULT = {"increment_mm": "grows", "increment_per_mm": "by", "increment_scale_mm": "spread"}
KNOWN = SMALL_TRUTH | {"grows": 22, "by": -0.05, "spread": 1.2, "half": 150, "gamma": -3.3}
CHANGES = {
    "population": {"classes": "split"},
    "biology": {
        "sexes": {
            "male": {
                "growth": MOULT | {"moult_probability": {"l50_mm": "half", "slope_per_mm": 0.06}}
            }
        },
        "growth_months": [3, 9],
    },
    "data": {"tags": "tags.csv", "moults": "moults.csv"},
    "tags": {"gear": "pot"},
}


@pytest.fixture(scope="module")
def stock():
    config, sizes = small_config(CHANGES), np.arange(70.0, 150, 8)
    each = {"sex": "male", "count": 60}
    tags = pd.DataFrame(
        each
        | {
            "year": 2008,
            "month": 1,
            "fishing_year": np.nan,
            "months_at_liberty": [5, 16] * 5,
            "release_size_mm": sizes,
            "recapture_size_mm": sizes,
        }
    )
    moults = pd.DataFrame(each | {"premoult_size_mm": sizes, "postmoult_size_mm": sizes + 9})
    return simulated(config, small_harvest(config), KNOWN, tags=tags, moults=moults)


def test_residuals_at_the_truth_are_standard_normal(stock):
    for table in (tag_fit_table(*stock), moult_fit_table(*stock)):
        assert len(table) == 600 and abs(table.residual.mean()) < 0.12
        assert table.residual.std() == pytest.approx(1, abs=0.12)


@pytest.mark.slow
def test_growth_is_recovered_from_generic_starts(stock):
    problem, truth = stock
    fit = best_fit(problem)
    slots = [problem.model.slot_of[name] for name in ("grows", "by", "spread", "half")]
    errors = np.sqrt(np.diag(fit.covariance))[slots]
    assert fit.converged and (np.abs(fit.values - truth)[slots] < 3.5 * errors).all()
    assert (errors < 0.12 * np.abs(truth[slots])).all() and not list(growth_doubts(fit))


def test_bands_are_of_the_draws_curves(stock):
    problem, truth = stock
    values = np.tile(truth, (4, 1))
    values[1:, problem.model.slot_of["grows"]] = 20, 22, 24
    bands = growth_bands(problem.model, values).set_index(["quantity", "size_mm"])
    at_105 = bands.loc["moult_increment_mm"].loc[105]
    assert at_105[["lower", "median", "upper"]].tolist() == pytest.approx([14.85, 16.75, 18.65])
    means = bands.loc["mean_size_mm"].set_index("age_months")
    assert means.upper[2] == pytest.approx(means.lower[2]) and means.upper[3] > means.lower[3] + 3


def test_growth_with_nothing_to_support_it_and_stray_tags_are_warned_of(stock):
    problem, truth = stock

    def doubts(**tables):
        other = Problem(problem.config, replace(problem.tables, **tables))
        fit = Fit(other, other.objective(), SimpleNamespace(position=other.space.free(truth)))
        return [finding.name for finding in growth_doubts(fit)]

    assert doubts(tags=None, moults=None) == ["biology.unsupported_growth"]
    assert doubts(tags=problem.tables.tags.assign(recapture_size_mm=179.0)) == ["biology.tags"]
    assert doubts(tags=None) == []
