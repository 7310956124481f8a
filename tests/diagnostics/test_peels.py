"""Peels and hindcasts of a stock with periods and a last survey."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from crabstock.config.load import load_config
from crabstock.config.parameters import model_parameters
from crabstock.config.variants import peeled
from crabstock.diagnostics.hindcast import hindcast
from crabstock.diagnostics.retrospective import PEELED, on_the_same_crabs
from crabstock.estimation.problem import Problem
from crabstock.estimation.stored import assessed_history
from plain_model import PlainModel
from varied_stocks import LAST_SURVEY, VARIED, legal, logistic, together, varied_stock

POTS = {"fleets": {"pot": {"selectivity": {"male": logistic("other")}}}}
TOWS = {"indices": {"tows": {"catchability": "q"}}}
DISCARDS = {"gear": "pot", "crabs": "discarded", "kind": "catch", "measure": "weight", "unit": "t"}


def peel_of(case, years):
    config, tables = peeled(case.config, years), case.problem.tables
    whole = {name: getattr(tables, name) for name in VARIED["data"]}
    cut = {name: t[config.years.holds(t.year, t.month)] for name, t in whole.items()}
    return Problem(config, replace(tables, **cut))


@pytest.mark.parametrize("survey", [{}, LAST_SURVEY], ids=["no last survey", "a last survey"])
@pytest.mark.parametrize("years", [{"first": 2005}, {"last": 2004}], ids=str)
def test_a_peel_that_ends_as_gear_changes_has_data_for_every_parameter(years, survey):
    """Its status would otherwise be measured at a selectivity that was never fitted."""
    case = varied_stock({"periods": {"other": years | POTS | TOWS}}, survey)
    peel = peel_of(case, 2)
    assert peel.space.unused == []
    assert peel.config.in_year(2005).fleets == case.config.in_year(2004).fleets
    same_year = 2005 if survey else 2004
    assert peel.config.in_year(2005).indices == case.config.in_year(same_year).indices


def test_a_peel_drops_the_entries_and_years_that_it_no_longer_has():
    changes = {
        "population": {"sex_ratio_sd": 0.3},
        "periods": {"hot": {"first": 2005, "biology": {"mortality": {"hot": {"times": 2}}}}},
        "parameters": {"hot": {}, "sex_ratio_2006": {"fixed": 0}, "steepness": {"fixed": 0.8}},
        "reference_points": {"proxy": "natural_mortality", "years": [2002, 2006]},
    }
    config = peeled(load_config([], together(VARIED, changes)), 2)
    assert list(config.parameters) == ["steepness"]
    assert config.reference_points.years == (2002, 2004)
    assert [p.name for p in model_parameters(config)][-4:] == [
        "sex_ratio_2004",
        *(f"zeta_{i}" for i in (1, 2, 3)),
    ]


@pytest.mark.parametrize(
    ("changes", "dates"),
    [
        ({}, [(2004, 9), (2004, 11)]),
        (LAST_SURVEY, [(2004, 11), (2005, 9)]),
        (
            LAST_SURVEY | {"population": {"start": "estimated", "recruitment_month": 7}},
            [(2004, 11), (2005, 9)],
        ),
    ],
    ids=["no last survey", "a last survey", "estimated starting numbers too"],
)
def test_a_hindcast_is_the_plain_model_with_no_later_deviation(changes, dates):
    periods = {
        "later": {"first": 2003} | POTS | TOWS,
        "all_counted": {"first": 2005, "fleets": {"pot": {"harvest": "caught"}}},
    }
    case = varied_stock(changes, {"periods": periods, "indices": {"returned": DISCARDS}})
    peel, tables = peel_of(case, 2), case.problem.tables
    estimates = {name: case.named[name] for name in peel.space.names}
    found = hindcast(peel.config, peel.tables, estimates, tables)

    plain = PlainModel(case.config, tables, estimates)
    plain.deviations = {2005: 0, 2006: 0} | PlainModel(peel.config, tables, estimates).deviations
    seen = peel.tables.indices.query("index == 'pots'")
    gaps = [row.value / plain.expected("pots", row.year, row.month) for row in seen.itertuples()]
    levels = {"pots": np.exp(np.log(gaps).mean()), "tows": 1}
    expected = [q * plain.expected(name, *date) for name, q in levels.items() for date in dates]
    assert list(zip(found.year, found.month, strict=True)) == dates * 2
    np.testing.assert_allclose(found.forecast, expected, rtol=1e-7)


LATER_CHANGES = {
    "a legal size": {"periods": {"new": {"first": 2007, "retention": {"male": legal(130)}}}},
    "a legal size in the last year": {
        "periods": {"new": {"first": 2006, "retention": {"male": legal(130)}}}
    },
    "gear": {"periods": {"new": {"first": 2006} | POTS}},
    "mortality": {
        "periods": {"new": {"first": 2006, "biology": {"mortality": {"m": {"times": 2}}}}}
    },
    "a walk in selectivity": {
        "varying": {"new": {"parameter": "l50_pot", "form": "walk", "sd": 1}}
    },
}


@pytest.mark.parametrize("change", LATER_CHANGES)
def test_a_peel_with_the_bases_estimates_has_no_bias_whatever_changed_later(change):
    independent = {"population": {"deviations": "independent"}}
    known = {"l50_other": 125} | {f"new_{year}": 0.03 for year in range(2002, 2007)}
    case = varied_stock(LATER_CHANGES[change], independent, known=known)
    peel = peel_of(case, 1)
    own = assessed_history(peel.model, peel.model.values(case.named), peel.config).annual()
    estimates = pd.DataFrame(case.named.items(), columns=["parameter", "estimate"])
    base = on_the_same_crabs(case.config, peel.config, case.problem.tables, estimates)
    assert base == pytest.approx({f"base_{name}": own[name][0, -1] for name in PEELED})
    as_today = case.history().annual()["exploitable_ratio"][0, -2]
    assert (as_today == pytest.approx(own["exploitable_ratio"][0, -1])) == ("legal" in change)


def test_a_peel_keeps_the_closing_years_that_have_no_deviation():
    config = load_config([], together(VARIED, {"population": {"last_deviation_year": 2005}}))
    assert peeled(config, 2).deviation_years == range(2001, 2004)
