"""Starting numbers, natural mortality, growth, recruits and groups, against the plain model."""

import numpy as np
import pandas as pd
import pytest

from crabstock.config.growth import Moult
from crabstock.population.grid import Grid
from crabstock.population.growth import by_moult
from crabstock.population.tape import Tape
from varied_stocks import (
    BYCATCH,
    LAST_SURVEY,
    SEXES,
    SIZES_MM,
    assert_as_the_plain_model,
    sex_biology,
    varied_stock,
)

ESTIMATED = {"population": {"start": "estimated", "start_step_sd": 0.7}}
INDEPENDENT = {"population": {"recruitment": "independent"}}
AFTER_GROWTH = {"population": {"removal": "after_growth"}}
LARGE = {"gamma": -2.0}
FREE_M = {"parameters": {"natural_mortality": {}}}
BY_SIZE = {
    "biology": {"mortality": {"small": {"per_year": 1.1, "below_mm": 90}}},
    "parameters": {"small": {}},
}
MOULT = {
    "moult_probability": {"l50_mm": 120, "slope_per_mm": 0.08},
    "increment_mm": 25,
    "increment_per_mm": -0.05,
    "increment_scale_mm": 2,
}


def recruiting_in(month):
    return {"population": {"recruitment_month": month}}


def check(*changes, **more):
    case = varied_stock(*changes, **more)
    assert_as_the_plain_model(case)
    return case


def test_with_no_option_females_are_the_unfished_sex():
    timeline = check().problem.model.arrays.timeline
    assert timeline.needs_equilibrium and timeline.unfished.groups.tolist() == [0]


@pytest.mark.parametrize(
    ("curve", "month", "deviations"),
    [({}, None, 6), ({}, 7, 5), (INDEPENDENT, None, 6), (INDEPENDENT, 2, 6)],
    ids=str,
)
def test_estimated_starting_numbers(curve, month, deviations):
    """Recruits of the first month are among the starting numbers."""
    case = check(ESTIMATED, curve, recruiting_in(month), FREE_M)
    assert len(case.config.recruited_years) == deviations
    assert (case.problem.space.roles == "start").sum() == 18


@pytest.mark.parametrize(("curve", "settles"), [({}, True), (INDEPENDENT, False)])
def test_estimated_starting_numbers_with_mortality_by_size(curve, settles):
    assert (
        check(ESTIMATED, BY_SIZE, curve).problem.model.arrays.timeline.needs_equilibrium == settles
    )


def at_size(scale=1.0, **columns):
    table = pd.DataFrame({"size_mm": SIZES_MM}).assign(
        weight_kg=scale * 1e-7 * SIZES_MM**3,
        mature=np.clip((SIZES_MM - 70) / 50 / scale, 0, 1),
        recruit_share=[0, 0.6, 0.4, *[0] * 6],
    )
    return pd.concat([table.assign(sex=sex, **columns) for sex in SEXES], ignore_index=True)


def test_no_crab_starts_in_a_class_that_no_recruit_reaches():
    """Recruits skip the first class, and females stop moulting in the sixth."""
    moves = [(mm, mm, 1.0 if mm >= 115 else 0.3) for mm in SIZES_MM]
    moves += [(mm, mm + 10, 0.7) for mm in SIZES_MM[SIZES_MM < 115]]
    tabled = {"recruit_sizes": "table", "sexes": {"female": {"growth": "table"}}}
    case = check(
        ESTIMATED,
        {"biology": tabled | {"growth_months": [5]}},
        {"data": {"biology_at_size": "b.csv", "growth_transition": "g.csv"}},
        biology_at_size=at_size(),
        growth_transition=pd.DataFrame(moves, columns=["from_mm", "to_mm", "probability"]).assign(
            sex="female"
        ),
    )
    absent = [*(f"start_female_{i}" for i in (1, 7, 8, 9)), "start_male_1"]
    assert [p.name for p in case.problem.space.unused] == absent


MORTALITIES = {
    "by sex": {"biology": {"mortality": {"m": {"per_year": 0.8, "sex": "female"}}}},
    "by size": {"biology": {"mortality": {"m": {"times": 1.5, "from_mm": 85, "below_mm": 125}}}},
    "overlapping": {
        "biology": {
            "mortality": {
                "males": {"times": 1.2, "sex": "male"},
                "m": {"per_year": 0.9, "from_mm": 100},
                "largest": {"per_year": 0.4, "from_mm": 130, "sex": "male"},
            }
        }
    },
    "in the first years": {
        "periods": {"warm": {"last": 2002, "biology": {"mortality": {"m": {"times": 1.4}}}}}
    },
    "from a year on": {
        "periods": {
            "new": {
                "first": 2004,
                "biology": {"mortality": {"m": {"per_year": 0.9, "from_mm": 120}}},
            }
        }
    },
}


@pytest.mark.parametrize("form", ["overlapping", "from a year on"])
def test_fixed_mortality(form):
    case = check(MORTALITIES[form])
    assert not {"mortality", "mortality_multiple"} & set(case.problem.space.roles)


@pytest.mark.parametrize(
    ("start", "removal"), [("unfished", "before_growth"), ("fished", "after_growth")]
)
@pytest.mark.parametrize("form", MORTALITIES)
def test_estimated_mortality(form, start, removal):
    population = {"population": {"start": start, "removal": removal}}
    case = check(MORTALITIES[form], population, FREE_M, {"parameters": {"m": {}}})
    assert "m" in case.problem.space.names


@pytest.mark.parametrize(
    ("start", "removal"), [("unfished", "after_growth"), ("fished", "before_growth")]
)
def test_mortality_by_size_with_moults_and_one_month_of_recruits(start, removal):
    moults = {"growth_months": [11, 6], "sexes": {sex: {"growth": MOULT} for sex in SEXES}}
    population = {"population": {"start": start, "removal": removal}}
    check(BY_SIZE, population, {"biology": moults}, recruiting_in(7), known=LARGE)


@pytest.mark.parametrize(
    "moult",
    [MOULT, MOULT | {"moult_probability": 0.7}, MOULT | {"increment_per_mm": -0.19}],
    ids=["a curve", "one chance", "no increment at the largest sizes"],
)
def test_moults(moult):
    check(
        {"biology": {"growth_months": [10, 4], "sexes": {"male": {"growth": moult}}}},
        FREE_M,
        known=LARGE,
    )


def test_a_moult_by_hand():
    """An increment whose mean is its scale is exponential. Half moult at the first midpoint."""
    chance = {"l50_mm": 65, "slope_per_mm": 0.1}
    moult = Moult(moult_probability=chance, increment_mm=10, increment_scale_mm=10)
    first = by_moult(Tape([]), Grid(varied_stock().config), moult).whole.dense(
        lambda row: row.known
    )[0]
    assert first[:2] == pytest.approx([1 - np.exp(-0.5) / 2, (np.exp(-0.5) - np.exp(-1.5)) / 2])


GROWTH = {"growth": sex_biology(1, 150)["growth"]}
CONDITION = {"weight": {"a": 1.4e-4, "b": 3}, "maturity": {"intercept": -9, "slope_per_mm": 0.1}}


@pytest.mark.parametrize(
    ("change", "years"),
    [(GROWTH, {"last": 2002}), (CONDITION, {"first": 2004}), (GROWTH | CONDITION, {"first": 2007})],
    ids=["growth", "weight and maturity", "in the future alone"],
)
def test_periods_of_biology(change, years):
    check({"periods": {"other": years | {"biology": {"sexes": dict.fromkeys(SEXES, change)}}}})


def test_tables_that_change_from_a_year():
    def growth(chance, from_year, sex):
        moves = [(mm, mm, 1 - chance) for mm in SIZES_MM[:-2]]
        moves += [(mm, mm + 20, chance) for mm in SIZES_MM[:-2]] + [(135, 145, 1), (145, 145, 1)]
        table = pd.DataFrame(moves, columns=["from_mm", "to_mm", "probability"])
        return table.assign(from_year=from_year, sex=sex)

    tabled = dict.fromkeys(["weight", "maturity", "growth"], "table")
    growths = [growth(0.9, 1990, "male"), growth(0.7, 2005, "male"), growth(0.5, 2001, "female")]
    check(
        {"biology": {"sexes": dict.fromkeys(SEXES, tabled), "growth_months": [12, 6]}},
        {"data": {"biology_at_size": "b.csv", "growth_transition": "g.csv"}},
        biology_at_size=pd.concat(
            [at_size(from_year=2001), at_size(1.2, from_year=2003), at_size(0.9, from_year=2007)],
            ignore_index=True,
        ),
        growth_transition=pd.concat(growths, ignore_index=True),
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"biology": {"male_share": 0.35}},
        {"biology": {"male_share": 0.6}, "parameters": {"male_share": {}}},
        {"population": {"sex_ratio_sd": 0.4}, "parameters": {"male_share": {}}} | LAST_SURVEY,
    ],
    ids=["fixed", "estimated", "by year"],
)
def test_the_sex_ratio_of_recruits(changes):
    check(changes)


@pytest.mark.parametrize(("month", "is_seen"), [(None, True), (7, True), (9, True), (10, False)])
def test_a_last_survey(month, is_seen):
    """Next year's advice takes the recruits that it saw, and otherwise the curve's."""
    case = check(LAST_SURVEY, BYCATCH, recruiting_in(month))
    assert case.config.recruited_years[-1] == 2006 + is_seen
    stocks = case.history().stocks
    assert np.array_equal(stocks.next_recruits(0.5), stocks.next_recruits()) == is_seen
    stocks.step_year(stocks.next_recruits(), np.zeros(1), by_mortality=True)
    np.testing.assert_allclose(stocks.next_recruits(0.5), np.exp(0.5) * stocks.next_recruits())


def test_reference_years_stand_for_r0_with_independent_recruitment():
    years = {"reference_points": {"years": [2001, 2004]}}
    check(INDEPENDENT, ESTIMATED, recruiting_in(7), years, {"population": {"sex_ratio_sd": 0.4}})


@pytest.fixture
def routes(monkeypatch):
    """Females join the males in two months, and a few males go back in one of them."""
    changes = np.zeros((2, 2, 12))
    changes[0, 1, [3, 8]], changes[1, 0, 8] = 0.5, 0.1
    changes[0, 0], changes[1, 1] = 1 - changes[0, 1], 1 - changes[1, 0]
    monkeypatch.setattr("crabstock.population.routes.movement", lambda _: changes)
    return changes


@pytest.mark.parametrize("changes", [{}, AFTER_GROWTH, ESTIMATED], ids=str)
def test_routes_between_groups(routes, changes):
    case = varied_stock(changes, MORTALITIES["by sex"], FREE_M)
    case.plain.changes_group = routes
    assert_as_the_plain_model(case)


def test_routes_between_groups_conserve_numbers(routes):
    stocks = varied_stock().history().stocks
    before = stocks.numbers[0].sum(axis=1) * np.exp(-0.6)
    stocks.step_year(np.zeros((1, 2)), np.zeros(1), by_mortality=True)
    assert stocks.numbers.sum() == pytest.approx(before.sum(), rel=1e-12)
    assert stocks.numbers[0, 0].sum() < 0.7 * before[0]
