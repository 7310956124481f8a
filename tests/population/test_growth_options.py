"""Split classes, estimated growth, tags and moults, against the plain model and differences."""

import numpy as np
import pandas as pd
import pytest

from crabstock.advice.reference_points import reference_points
from crabstock.config.growth_values import with_numbers
from crabstock.estimation.stored import history_for_advice
from stocks import assert_exact_gradient
from varied_stocks import (
    BYCATCH,
    SEXES,
    SIZES_MM,
    assert_as_the_plain_model,
    legal,
    varied_stock,
)

SPLIT = {"population": {"classes": "split"}, "retention": {"male": legal(111.3)}}
LATE = {"population": {"removal": "after_growth"}}
KNOWN = {"linf": 152, "k": 0.8, "beta": 5, "cos": 0.7, "sin": -0.6, "a": -9, "b": 0.09}
KNOWN |= {"gamma": -3.0, "chance": 0.7}
KNOWN |= {"grows": 16, "by": -0.03, "power": 0.9, "spread": 1.5, "half": 120, "fall": 0.05}
CURVE = {"asymptotic_size_mm": "linf", "rate_per_year": "k", "increment_scale_mm": "beta"}
SEASONAL = CURVE | {"season_cos": "cos", "season_sin": "sin"}
MOULT = {"increment_mm": "grows", "increment_per_mm": "by", "increment_scale_mm": "spread"}
MOULT |= {"moult_probability": {"l50_mm": "half", "slope_per_mm": "fall"}}
NORMAL = {"increment_mm": 20, "increment_per_mm": "by", "increment_power": "power"}
NORMAL |= {"increment_sd_mm": "beta", "moult_probability": "chance"}
MATURITY = {"maturity": {"intercept": "a", "slope_per_mm": "b"}}


def growing(growth, sexes=("male",), **more):
    changes = {"biology": {"sexes": {sex: {"growth": growth} | more for sex in sexes}}}
    if "increment_mm" in growth:
        changes["biology"]["growth_months"] = [2, 10]
    elif growth.get("increment_scale_mm") == "beta":
        changes["parameters"] = {"beta": {"lower": 4}}
    return changes


def stock(*changes, **tables):
    return varied_stock(*changes, known=KNOWN, **tables)


def tagged(**settings):
    return {"data": {"tags": "tags.csv"}, "tags": {"gear": "pot"} | settings}


def made_up_tags(sexes=("male",)):
    """Some leave before the first year, some have no dates, and some share a release."""
    rng, count = np.random.default_rng(1), 24
    table = pd.DataFrame(
        {
            "sex": rng.choice(sexes, count),
            "year": rng.choice([1999, 2000, 2002, 2003, np.nan], count),
            "month": rng.choice([3, 9], count),
            "fishing_year": rng.choice([2002, np.nan], count),
            "months_at_liberty": rng.integers(2, 20, count),
            "release_size_mm": rng.choice([83.2, 97.5, 112.4], count),
            "count": rng.integers(1, 4, count),
        }
    )
    grown_mm = table.months_at_liberty * rng.uniform(1, 2.5, count)
    return table.assign(recapture_size_mm=table.release_size_mm + grown_mm)


FORMS = {
    "split": [SPLIT],
    "split, removal after growth": [SPLIT, LATE],
    "a Poisson jump": [SPLIT, growing({"increment_scale_mm": 10 / 3})],
    "limits that cut classes": [
        SPLIT,
        {
            "biology": {"mortality": {"small": {"times": 1.5, "below_mm": 81.7}}},
            "indices": {"tows": {"below_size_mm": {9: 92.2, 11: 101}}},
            "parameters": {"small": {"start": 1.4}},
        },
    ],
    "values by class": [
        SPLIT,
        {
            "population": {"start": "estimated"},
            "retention": {"male": {"by_class": [0.5] * 5 + ["kept"]}},
            "samples": {"towed": {"sexes": "joint", "bins_mm": [90, 100, 120]}},
        },
    ],
    "an estimated curve": [SPLIT, growing(CURVE, SEXES)],
    "a season with a pause, removal after growth": [SPLIT, LATE, growing(SEASONAL)],
    "an estimated curve on whole classes": [growing(SEASONAL)],
    "estimated maturity": [SPLIT, growing(CURVE, SEXES, **MATURITY), BYCATCH],
    "a gamma moult": [SPLIT, growing(MOULT)],
    "a normal moult": [growing(NORMAL, SEXES)],
    "a curve in one period": [
        SPLIT,
        {
            "periods": {
                "lean": {"first": 2003, "last": 2004, "biology": growing(CURVE)["biology"]}
            },
            "parameters": {"beta": {"lower": 4}},
        },
    ],
}


@pytest.mark.parametrize("form", FORMS)
def test_as_the_plain_model(form):
    assert_as_the_plain_model(stock(*FORMS[form]))


@pytest.mark.parametrize(
    "changes",
    [
        [SPLIT, growing(SEASONAL), tagged()],
        [SPLIT, LATE, growing(CURVE), tagged(crabs="kept", measurement_sd_mm=2.5, weight=0.5)],
        [SPLIT, growing(MOULT), tagged(in_classes=True)],
        [SPLIT, growing(CURVE), tagged(), {"population": {"fishing": "instantaneous"}}],
    ],
)
def test_tags(changes):
    by_size = {"biology": {"mortality": {"big": {"times": 2, "from_mm": 120}}}}
    by_size["parameters"] = {"big": {"start": 2}}
    case = stock(*changes, by_size, tags=made_up_tags())
    assert case.plain.terms()["tags"] > 30
    assert_as_the_plain_model(case)


def test_tags_of_both_sexes_from_a_survey():
    case = stock(SPLIT, growing(CURVE, SEXES), tagged(gear="trawl"), tags=made_up_tags(SEXES))
    assert_as_the_plain_model(case)


@pytest.mark.parametrize("growth", [MOULT, NORMAL])
def test_moults(growth):
    moults = pd.DataFrame(
        {"sex": "male", "premoult_size_mm": SIZES_MM + 0.3, "count": [1, 2, 3] * 3}
    )
    moults["postmoult_size_mm"] = moults.premoult_size_mm + np.linspace(17, 9, len(moults))
    assert_as_the_plain_model(stock(growing(growth), {"data": {"moults": "m.csv"}}, moults=moults))


@pytest.mark.parametrize("growth", [growing({"rate_per_year": 2}, SEXES), growing(SEASONAL, SEXES)])
def test_an_unfished_sex_is_summed_over_its_ages(growth):
    """They must all be dead within the model's span for the shortcut to apply."""
    brief = {"biology": {"natural_mortality_per_year": 2}, "population": {"warm_up_years": 10}}
    free = {"parameters": {"natural_mortality": {"start": 0.17}}}
    case = varied_stock(
        SPLIT, brief, growth, free, known=KNOWN | {"natural_mortality": 0.17, "gamma": -1.5}
    )
    objective = case.problem.objective()
    objective.value(case.position)
    assert objective.run.year_class.spawning[:8].all()
    assert_as_the_plain_model(case)


AREAS = {
    "areas": {"bay": {}, "sea": {"recruit_share": 0.3}},
    "movement": [
        {"from": "bay", "to": "sea", "probability": 0.1},
        {"from": "sea", "to": "bay", "probability": 0.2, "months": [2, 3]},
    ],
    "fleets": {"pot": {"area": "bay"}},
}


@pytest.mark.parametrize(
    ("changes", "tables"),
    [
        ([growing(MOULT, SEXES, **MATURITY), {"biology": {"terminal_moult": True}}], {}),
        ([growing(MOULT, SEXES, **MATURITY), {"biology": {"terminal_moult": True}}, AREAS], {}),
        ([growing(CURVE, SEXES), AREAS, tagged()], {"tags": made_up_tags()}),
    ],
)
def test_the_gradient_where_crabs_change_group(changes, tables):
    case = stock(SPLIT, *changes, **tables)
    assert_exact_gradient(case.problem.objective(), case.position)


@pytest.mark.parametrize("growth", [SEASONAL, MOULT, NORMAL])
def test_a_parameter_gives_what_its_number_would(growth):
    """In the future as well as the past, with another stock stepped in between."""
    starts = {
        name: {"start": KNOWN[name]} for name in ("spread", "beta") if name in growth.values()
    }
    named = stock(SPLIT, {"parameters": starts}, growing(growth, **MATURITY))
    male = with_numbers(named.config.biology.sexes["male"], named.named)
    typed = stock(
        SPLIT,
        {
            "biology": named.config.biology.model_dump(exclude_unset=True)
            | {"sexes": {"male": male.model_dump()}}
        },
    )
    assert typed.problem.model.grid.parts == named.problem.model.grid.parts
    other = named.problem.objective().parameter_values(named.position * 1.01)
    found, expected = (
        reference_points(
            history_for_advice(case.problem.model, values, case.config),
            case.config.reference_points,
        )
        for case, values in (
            (named, np.array([other, named.values, other])),
            (typed, typed.problem.model.values(named.named)),
        )
    )
    assert found.iloc[1].to_dict() == pytest.approx(expected.iloc[0].to_dict(), rel=1e-5)
    assert found.msy_t[0] != pytest.approx(found.msy_t[1], rel=1e-3)
