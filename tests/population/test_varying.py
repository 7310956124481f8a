"""Parameters that change over time, and the options that came with them."""

import numpy as np
import pandas as pd
import pytest

from crabstock.config.load import load_config
from crabstock.config.model_doubts import model_doubts
from crabstock.errors import InputError
from varied_stocks import (
    BYCATCH,
    LAST_SURVEY,
    VARIED,
    assert_as_the_plain_model,
    together,
    varied_stock,
)

NAMED_Q = {"indices": {"pots": {"catchability": "q"}}}
INSTANTANEOUS = {"population": {"fishing": "instantaneous"}}
WARMTH = pd.DataFrame(
    {"covariate": "warmth", "fishing_year": range(1999, 2008), "value": [3, 1, 4, 1, 5, 9, 2, 6, 5]}
)
WITH_TABLE = {"data": {"covariates": "covariates.csv"}}


def varying(parameter, form, name="change", **more):
    more |= {"sd": 0.3} if form in ("walk", "deviations") else {}
    return {"varying": {name: {"parameter": parameter, "form": form} | more}}


def doubtful(fleet, **years):
    period = years | {"fleets": {fleet: {"harvest_multiplier": "harvest_multiplier"}}}
    return {"periods": {"doubtful": period}}


def seasons(sex, *given, **more):
    return {"retention": {sex: {"seasons": list(given)} | more}}


EFFORT = together(BYCATCH, {"fleets": {"net": {"effort": {2001: 1, 2006: 2}}}})
GROWTH = {"biology": {"sexes": {"male": {"growth": {"rate_per_year": "k"}}}}}
BOTH_SEXES = {"fleets": {"pot": {"selectivity": {"female": {"l50": "l50_pot", "slope": "slope"}}}}}
FORMS = {
    "a die-off": [varying("natural_mortality", "deviations", first=2003, last=2004)],
    "a walk on M": [varying("natural_mortality_per_year", "walk"), INSTANTANEOUS],
    "a walk that ends, and its mean": [varying("l50_pot", "walk", last=2004, future="mean")],
    "deviations from the first year, unfished before it": [
        varying("natural_mortality", "deviations", future=[2004, 2006]),
        {"population": {"start": "unfished"}},
    ],
    "creep": [NAMED_Q, varying("q", "trend", first=2003)],
    "creep and warmth": [
        *(NAMED_Q, WITH_TABLE, varying("q", "trend")),
        varying("q", "covariate", "warm", covariate="warmth", lag=2),
    ],
    "warmth and M": [WITH_TABLE, varying("natural_mortality", "covariate", covariate="warmth")],
    "an early block": [varying("l50_trawl", "block", last=2003)],
    "a late block of recruitment": [varying("unfished_recruits", "block", first=2004)],
    "steepness": [varying("steepness", "trend", future="none")],
    "the recruitment season": [varying("mu", "trend"), {"parameters": {"mu": {}}}],
    "the sex ratio": [varying("male_share", "walk"), {"population": {"sex_ratio_sd": 0.5}}],
    "growth": [GROWTH, varying("k", "trend")],
    "a season of catchability": [
        {"indices": {"pots": {"seasonal_catchability": "s"}}},
        varying("s_cos1", "block", first=2004),
    ],
    "the power of effort": [EFFORT, varying("net_log_catchability", "trend")],
    "centred, in some years": [
        EFFORT,
        varying("net_log_catchability", "deviations", years=[2002, 2005, 2006], centred=True),
    ],
    "hyperstability": [
        {"indices": {"pots": {"hyperstability": "b"}, "tows": {"hyperstability": 1.2}}}
    ],
    "doubtful harvests": [doubtful("pot", first=2002, last=2004)],
    "doubtful harvests, instantaneous": [doubtful("pot", last=2003), BYCATCH, INSTANTANEOUS],
    "doubtful surveys of a harvest": [EFFORT, doubtful("net", first=2004)],
    "years of deviations": [
        {"population": {"first_deviation_year": 2002, "last_deviation_year": 2005}}
    ],
    "years of deviations, and a last survey": [
        LAST_SURVEY,
        {"population": {"last_deviation_year": 2005}},
    ],
    "a seasonal legal size": [seasons("male", {"months": [11, 12], "size_mm": 120})],
    "berried females": [
        *(BOTH_SEXES, INSTANTANEOUS),
        seasons(
            "female",
            *({"months": [10], "kept_share": 0}, {"months": [3], "kept_share": "berried_share"}),
            legal_sizes=[{"size_mm": 100}],
        ),
    ],
}


@pytest.mark.parametrize("form", FORMS)
def test_as_the_plain_model(form):
    case = varied_stock(*FORMS[form], covariates=WARMTH, known={"change": 0.1, "q": 0.3, "k": 0.9})
    assert_as_the_plain_model(case)


def test_a_walk_in_small_steps_keeps_the_unfished_sex_right():
    """Females live briefly here, so that the shortcut would apply if M were steady."""
    brief = {"biology": {"natural_mortality_per_year": 4.0}, "population": {"warm_up_years": 3}}
    for change in (varying("natural_mortality", "walk"), varying("gamma", "block", first=2004)):
        case = varied_stock(brief, change, INSTANTANEOUS, known={"gamma": 0.5})
        assert_as_the_plain_model(case)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"years": [2003, 2030]}, "has 2030, outside"),
        ({"years": [2003], "centred": True}, "nothing"),
    ],
)
def test_deviations_that_cannot_act_are_doubted(entry, words):
    config = load_config([], together(VARIED, varying("slope", "deviations", **entry)))
    (doubt,) = (found for found in model_doubts(config) if found.name == "setting.change")
    assert words in doubt.text


def test_a_block_is_a_period():
    block = varied_stock(varying("natural_mortality", "block", first=2003, last=2004))
    times = float(np.exp(block.named["change"]))
    entry = {"first": 2003, "last": 2004, "biology": {"mortality": {"worse": {"times": times}}}}
    period = varied_stock({"periods": {"die_off": entry}})
    period.values = period.problem.model.values(block.named)
    for name, values in block.history().annual().items():
        np.testing.assert_allclose(period.history().annual()[name], values, rtol=1e-12)


def test_a_last_survey_has_its_own_years_covariate():
    case = varied_stock(
        *(NAMED_Q, WITH_TABLE, LAST_SURVEY, varying("q", "covariate", covariate="warmth")),
        covariates=WARMTH,
    )
    model, scores = case.problem.model, (WARMTH.value - 4) / WARMTH.value.std()
    path = model.tape.read(model.variations.paths["q"], model.run(case.values).memory)
    expected = case.named["q"] * np.exp(case.named["change"] * np.array([0, *scores[2:], 0]))
    np.testing.assert_allclose(path, expected)
    assert model.views.tape(12 * 6)["q"] is not model.views.tape(np.inf)["q"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (varying("q", "trend"), "varying.change.parameter is 'q'"),
        (varying("zeta_1", "trend"), "cannot vary"),
        (varying("slope", "walk", first=2010), "varying.change has no year"),
        (varying("slope", "trend", future=[2005, 2010]), "varying.change.future"),
        (varying("slope", "trend", sd=0.1), "a trend has no sd"),
        (varying("slope", "walk", centred=True), "only `form: deviations`"),
        (varying("slope", "covariate"), "needs a covariate"),
        (varying("slope", "covariate", covariate="warmth"), "data.covariates"),
        (varying("slope", "trend", "slope"), "two meanings"),
        ({"population": {"first_deviation_year": 2006}}, "at least two years"),
        ({"indices": {"pots": {"hyperstability": 0.5, "unit": "t"}}}, "absolute index"),
        (seasons("male", {"months": [1]}, {"months": [1]}), "listed twice"),
    ],
)
def test_settings_that_cannot_work(changes, words):
    with pytest.raises(InputError, match=words):
        load_config([], together(VARIED, changes))
