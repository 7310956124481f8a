"""A two-sex stock with made-up data, on which each option is checked against the plain model."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
import pytest

from crabstock.config.load import load_config, merge
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import history_for_advice
from plain_model import PlainModel
from stocks import assert_exact_gradient

SIZES_MM = np.arange(65.0, 146, 10)
SEXES = ["female", "male"]
AGREEMENT = 1e-7
"""The kernel drops growth less likely than 1e-10, and settles rates and equilibria to 1e-9."""


def logistic(name, **more):
    return {"l50": f"l50_{name}", "slope": "slope"} | more


def legal(size_mm, **more):
    return {"legal_sizes": [{"size_mm": size_mm}]} | more


def sex_biology(a, largest_mm):
    return {
        "weight": {"a": a, "b": 3},
        "maturity": {"intercept": -10, "slope_per_mm": 0.1},
        "growth": {"asymptotic_size_mm": largest_mm, "rate_per_year": 0.9, "increment_scale_mm": 4},
    }


VARIED = {
    "stock": {"name": "Varied test stock", "simulated_data": True},
    "years": {"first": 2001, "last": 2006, "start_month": 7},
    "sizes": {"first_midpoint_mm": 65, "width_mm": 10, "classes": len(SIZES_MM)},
    "data": {name: f"{name}.csv" for name in ("harvest", "indices", "size_compositions")},
    "biology": {
        "natural_mortality_per_year": 0.6,
        "sexes": {"female": sex_biology(1.2e-4, 130), "male": sex_biology(1e-4, 160)},
        "recruit_sizes": {"median_mm": 72, "log_sd": 0.12},
        "spawners": SEXES,
        "spawning_fractions": [0, 0.3, 0, 0, 0, 0, 0, 0.7, 0, 0, 0, 0],
    },
    "fleets": {"pot": {"selectivity": {"male": logistic("pot")}, "discard_mortality": 0.2}},
    "surveys": {"trawl": {"selectivity": {sex: logistic("trawl") for sex in SEXES}}},
    "retention": {"male": legal(110)},
    "indices": {
        "pots": {"gear": "pot", "crabs": "kept", "measure": "weight"},
        "tows": {"gear": "trawl", "crabs": "caught", "measure": "numbers"},
    },
    "samples": {"towed": {"gear": "trawl", "crabs": "caught"}},
    "population": {"warm_up_years": 2},
    "reference_points": {"pattern_years": 3},
}
BYCATCH = {
    "fleets": {
        "net": {
            "selectivity": {sex: logistic("net") for sex in SEXES},
            "retention": "none",
            "harvest": "caught",
            "discard_mortality": 0.8,
        }
    }
}
LAST_SURVEY = {"years": {"last_survey_month": 9}}
KNOWN = {"gamma": -4.0, "l50_pot": 105, "l50_trawl": 80, "slope": 0.15, "mu": 3, "kappa": 1}


def together(*changes):
    merged = {}
    for change in changes:
        merged = merge(merged, change)
    return merged


def dates(config, months):
    year, month = config.years.calendar(np.arange(config.years.months))
    return [{"year": y, "month": m} for y, m in zip(year, month, strict=True) if m in months]


def made_up_tables(config, rng):
    """The pots fish in three months, and other fleets in two, of which they share one."""
    harvests, indices, sizes = [], [], []
    for name in config.fleets:
        months, kg = ([10, 11, 3], 12_000) if name == "pot" else ([8, 11], 2500)
        for date in dates(config, months):
            harvests.append(date | {"fleet": name, "harvest_kg": kg * rng.uniform(0.5, 1.5)})
    for name, index in config.indices.items():
        typical = (3e5 if index.kind == "abundance" else 1e4) / (index.per_unit or 1)
        for date in dates(config, [9] if index.kind == "catch" else [9, 11]):
            value, cv = typical * rng.lognormal(0, 0.3), rng.uniform(0.1, 0.4)
            indices.append(date | {"index": name, "value": value, "cv": cv})
    for name, sample in config.samples.items():
        sexes = config.gears[sample.gear].selectivity
        for date, sex, size_mm in product(dates(config, [9])[::2], sexes, SIZES_MM):
            count = 1.0 * rng.poisson(12 * np.exp(-(((size_mm - 105) / 25) ** 2)))
            sizes.append(date | {"sample": name, "sex": sex, "size_mm": size_mm, "count": count})
    return dict(zip(VARIED["data"], map(pd.DataFrame, (harvests, indices, sizes)), strict=True))


@dataclass
class Case:
    problem: Problem
    position: np.ndarray
    values: np.ndarray
    plain: PlainModel

    @property
    def config(self):
        return self.problem.config

    @property
    def named(self):
        return dict(zip(self.problem.model.names, self.values, strict=True))

    def history(self, copies=1):
        values = np.tile(self.values, (copies, 1))
        return history_for_advice(self.problem.model, values, self.config)


def varied_stock(*changes, known=None, **tables):
    """At a random point near the known values. Each of `tables` is one, or changes one."""
    config, rng = load_config([], together(VARIED, *changes)), np.random.default_rng(0)
    made = made_up_tables(config, rng)
    made |= {name: new(made[name]) if callable(new) else new for name, new in tables.items()}
    problem = Problem(config, ModelTables(**made))
    space, known = problem.space, KNOWN | (known or {})
    starts = dict(zip(problem.model.names, space.start_values, strict=True))
    centre = space.free(problem.model.values(starts | known))
    spread = np.minimum(0.05 * (space.upper - space.lower), 0.25)
    spread *= np.where(np.isin(space.names, list(known)), 0.1, 1)
    position = space.inside(centre + spread * rng.standard_normal(len(centre)), 1e-2)
    values = problem.objective().parameter_values(position)
    estimates = {name: values[problem.model.slot_of[name]] for name in space.names}
    return Case(
        problem,
        position,
        values,
        PlainModel(config, problem.tables, estimates, parts=problem.model.grid.parts),
    )


def assert_as_the_plain_model(case):
    """The objective's terms, the trajectory, the numbers at its end, and the gradient."""
    problem, plain = case.problem, case.plain
    objective, history = problem.objective(), case.history()
    value = objective.value(case.position)
    terms = dict(zip(problem.observations.term_names, objective.work.terms, strict=True))
    assert terms == pytest.approx(plain.terms(), rel=AGREEMENT, abs=AGREEMENT)
    assert value == pytest.approx(sum(terms.values()), rel=1e-12)
    expected = plain.trajectory()
    for name, found in history.annual().items():
        np.testing.assert_allclose(found[0], expected[name], rtol=AGREEMENT, err_msg=name)
    numbers = plain.history[plain.last][1][-1].after
    found = history.stocks.numbers[0, :, : len(plain.mm)]
    np.testing.assert_allclose(found, numbers, rtol=AGREEMENT, atol=1e-9 * numbers.sum())
    np.testing.assert_allclose(history.stocks.next_recruits()[0], plain.next_recruits(), AGREEMENT)
    assert_exact_gradient(objective, case.position)
