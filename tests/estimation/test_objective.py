"""The objective's terms against the equations, written out plainly."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from crabstock.estimation.problem import Problem
from crabstock.population.history import replay
from stocks import queensland_stock, small_stock


def terms_at(problem, values):
    objective = problem.objective()
    objective.value(problem.space.free(values))
    return dict(zip(problem.observations.term_names, objective.work.terms, strict=True))


@pytest.fixture(scope="module")
def case():
    problem, values = queensland_stock()
    named = dict(zip(problem.model.names, values, strict=True))
    numbers = problem.model.numbers(problem.model.run(values))
    return problem, values, named, numbers


def rows(problem, table):
    return problem.config.years.step(table.year, table.month).to_numpy()


def test_there_are_46_parameters(case):
    assert len(case[0].space.names) == 46


def test_the_commercial_catch_rate(case):
    problem, values, p, _ = case
    table = problem.tables.indices.query("index == 'commercial'")
    biomass = replay(problem.model, values).months.fleet_exploitable_kg[0, :, :, 0].ravel()
    s = 2 * np.pi * (table.month - 2) / 12  # March is month 1
    season = p["q_cos1"] * np.cos(s) + p["q_sin1"] * np.sin(s)
    season += p["q_cos2"] * np.cos(2 * s) + p["q_sin2"] * np.sin(2 * s)
    gaps = np.log(table.value / biomass[rows(problem, table)]) - season
    expected = len(gaps) * np.log(np.std(gaps))
    assert terms_at(problem, values)["index: commercial"] == pytest.approx(expected)


def test_the_survey_index(case):
    problem, values, p, numbers = case
    table = problem.tables.indices.query("index == 'pre_recruits'")
    cm, slope = np.arange(1, 47) / 2, np.log(19) / p["survey_l_diff"]
    fall = 1 / (1 + np.exp(slope * (cm - p["survey_l50_falling"])))
    dome = p["survey_asymptote"] + (1 - p["survey_asymptote"]) * fall
    dome /= 1 + np.exp(-slope * (cm - p["survey_l50_rising"]))
    small = cm < np.where(table.month == 11, 8.635, 10.768)[:, None]
    seen = (numbers[rows(problem, table)].sum(axis=1) * dome * small).sum(axis=1)
    expected = len(table) * np.log(np.std(np.log(table.value / seen)))
    assert terms_at(problem, values)["index: pre_recruits"] == pytest.approx(expected)


def test_size_compositions(case):
    problem, values, p, numbers = case
    table = problem.tables.size_compositions.query("sample == 'observers_offshore'")
    expected = 0
    for (_, _, sex), sample in table.groupby(["year", "month", "sex"]):
        l50 = p["l50_offshore_male" if sex == "male" else "l50_female"]
        caught = numbers[rows(problem, sample)[0], int(sex == "male")]
        caught = caught / (1 + np.exp(p["delta"] * (l50 - np.arange(1, 47) / 2)))
        predicted = (caught / caught.sum())[(sample.size_mm / 5 - 1).astype(int)]
        observed = sample["count"] / sample["count"].sum()
        estimate = (len(sample) - 1) / (2 * np.sum(observed * np.log(observed / predicted)))
        used = max(2, estimate)
        expected -= 0.1 * 0.5 * (len(sample) - 1) * (np.log(used) - used / estimate)
    found = terms_at(problem, values)["sizes: observers_offshore"]
    assert found == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("scale", "clamped"), [(0.01, 0.1), (0.5, None), (2, 0.4)])
def test_recruitment_deviations(case, scale, clamped):
    problem, values = case[0], case[1].copy()
    values[-30:] *= scale
    spread = np.sqrt(np.mean(replay(problem.model, values).deviation ** 2))
    sd = clamped or spread
    expected = 31 * (np.log(sd) + 0.5 * (spread / sd) ** 2)
    assert terms_at(problem, values)["recruitment deviations"] == pytest.approx(expected)


def test_a_single_class_sample_adds_nothing_and_an_impossible_crab_stays_finite():
    problem, values = small_stock({"samples": {"landed": {"gear": "pot", "crabs": "kept"}}})
    odd = pd.DataFrame(
        {
            "sample": "landed",
            "year": 2003,
            "month": [2, 3, 3],
            "sex": "male",
            "size_mm": [135, 45, 135],
            "count": 5.0,
        }
    )

    def with_rows(extra):
        sizes = pd.concat([problem.tables.size_compositions, extra])
        return Problem(problem.config, replace(problem.tables, size_compositions=sizes))

    single = with_rows(odd[:1])
    assert single.observations.sizes.single_class_compositions == 1
    assert terms_at(single, values) == terms_at(problem, values)
    cost = (
        terms_at(with_rows(odd), values)["sizes: landed"]
        - terms_at(problem, values)["sizes: landed"]
    )
    assert 10 < cost < 30
