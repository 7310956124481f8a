"""The options of size samples and indices, against the plain model."""

import numpy as np
import pandas as pd
import pytest

from crabstock.errors import InputError
from crabstock.estimation.problem import Problem
from crabstock.estimation.simulate import simulate_tables
from varied_stocks import (
    BYCATCH,
    LAST_SURVEY,
    assert_as_the_plain_model,
    legal,
    logistic,
    sex_biology,
    together,
    varied_stock,
)

LIKELIHOODS = ["published", "multinomial", "dirichlet_multinomial", "robust_normal"]
BINS = {"bins_mm": [80, 100, 130]}
JOINT = {"sexes": "joint"}
DISCARDS = {"gear": "pot", "crabs": "discarded", "kind": "catch", "measure": "weight", "unit": "t"}


def towed(**settings):
    return {"samples": {"towed": settings}}


def tows(**settings):
    return {"indices": {"tows": settings}}


def with_sample_sizes(table):
    """The first year's compositions have none, so theirs is the crabs counted."""
    return table.assign(sample_size=(table.year - 1990.5).where(table.year > table.year.min()))


def unsexed_in_2002(table):
    table = table.assign(sex=table.sex.mask(table.year == 2002, "unknown"))
    return table.groupby(list(table.columns.drop("count")), as_index=False).sum()


@pytest.mark.parametrize(
    ("likelihood", "form"),
    [
        *zip(LIKELIHOODS, [JOINT, BINS, {}, {}], strict=True),
        *((likelihood, JOINT | BINS) for likelihood in LIKELIHOODS),
    ],
    ids=str,
)
def test_size_likelihoods(likelihood, form):
    case = varied_stock(towed(likelihood=likelihood, **form), size_compositions=unsexed_in_2002)
    assert_as_the_plain_model(case)
    sizes, expected = case.problem.observations.sizes, list(case.plain.compositions("towed"))
    found = sizes.by_cell(sizes.predicted(case.problem.model.run(case.values)))
    np.testing.assert_allclose(found, np.concatenate([p for _, p, _ in expected]), rtol=1e-7)


@pytest.mark.parametrize("likelihood", LIKELIHOODS[1:])
def test_input_sizes(likelihood):
    settings = towed(likelihood=likelihood, size_multiplier=1.5, max_size=20, weight=0.6)
    case = varied_stock(settings, size_compositions=with_sample_sizes)
    assert_as_the_plain_model(case)
    sizes = case.problem.observations.sizes.compositions.input_size
    assert sizes.tolist() == [20, 20, 17.25, 17.25, 20, 20]


SAMPLES = {
    "weighted": towed(weight=0.6),
    "of weight": towed(measure="weight", likelihood="multinomial"),
    "of mature crabs": towed(maturity="mature", likelihood="robust_normal"),
    "of immature crabs": towed(maturity="immature", likelihood="multinomial") | LAST_SURVEY,
    "of discards": {
        "retention": {"male": {"by_class": [0.8]}},
        "biology": {"mortality": {"old": {"times": 2, "from_mm": 120}}},
        **towed(gear="pot", crabs="discarded", likelihood="multinomial"),
    },
    "of several forms": {
        "samples": {
            "towed": JOINT | {"likelihood": "dirichlet_multinomial"},
            "binned": BINS | {"gear": "trawl", "crabs": "caught", "likelihood": "robust_normal"},
            "potted": {"gear": "pot", "crabs": "caught"},
        }
    },
}


@pytest.mark.parametrize("form", SAMPLES)
def test_samples(form):
    assert_as_the_plain_model(varied_stock(SAMPLES[form]))


def later_catchability(name):
    return {"periods": {"refit": {"first": 2004, **tows(catchability=name)}}}


INDICES = {
    "fixed catchability": tows(catchability="q") | {"parameters": {"q": {"fixed": 0.7}}},
    "a prior on catchability": tows(catchability="q", scale=1000)
    | {"parameters": {"q": {"prior": {"median": 0.9, "log_sd": 0.2}}}},
    "shared catchability": {
        "indices": {"tows": {"catchability": "q"}, "pots": {"catchability": "q", "unit": "lb"}}
    },
    "catchability by period": tows(catchability="q") | later_catchability("later_q"),
    "catchability named in one period": tows(weighting="cv") | later_catchability("q"),
    "seasonal catchability too": tows(catchability="q", seasonal_catchability="s"),
    "shared extra variance": {
        "indices": {n: {"weighting": "cv", "extra_variance": "extra"} for n in ("pots", "tows")}
    },
    "weighted": {"indices": {"pots": {"weight": 2.5}, "tows": {"weight": 0.3, "weighting": "cv"}}},
    "of one sex": tows(sex="female"),
    "of mature males": tows(sex="male", maturity="mature", measure="weight"),
    "of small immature crabs": tows(maturity="immature", below_size_mm={9: 90, 11: 110}),
    "a catch of discards": {"indices": {"returned": DISCARDS | {"weighting": "cv"}}},
    "a catch in numbers": BYCATCH
    | {
        "indices": {
            "netted": DISCARDS
            | {"gear": "net", "sex": "female", "measure": "numbers", "unit": None, "scale": 100}
        }
    },
    "a catch, and a last survey": {"indices": {"returned": DISCARDS}} | LAST_SURVEY,
}


@pytest.mark.parametrize("form", INDICES)
def test_indices(form):
    assert_as_the_plain_model(varied_stock(INDICES[form]))


def test_a_catch_in_a_year_with_no_harvest_is_refused():
    with pytest.raises(InputError, match=r"returned has a value for 2002–03.*pot has no harvest"):
        varied_stock(
            {"indices": {"returned": DISCARDS}},
            harvest=lambda table: table[table.year + (table.month >= 7) != 2003],
        )


@pytest.mark.parametrize(
    ("start", "removal"), [("fished", "after_growth"), ("estimated", "before_growth")]
)
def test_many_options_together(start, removal):
    moult = {"increment_mm": 18, "increment_scale_mm": 2, "moult_probability": 0.9}
    earlier = {
        "last": 2002,
        "fleets": {"pot": {"selectivity": {"male": logistic("old")}, "harvest": "caught"}},
        "retention": {"male": legal(100)},
        "biology": {"sexes": {"female": sex_biology(1e-4, 140)}},
    }
    hot = {"first": 2004, "last": 2005, "biology": {"mortality": {"hot": {"times": 1.6}}}}
    changes = together(
        BYCATCH,
        LAST_SURVEY,
        SAMPLES["of discards"],
        SAMPLES["of several forms"],
        towed(gear="trawl", crabs="caught"),
        *(INDICES[form] for form in ("shared extra variance", "a catch of discards")),
        INDICES["catchability by period"],
        {
            "population": {"start": start, "removal": removal, "sex_ratio_sd": 0.3},
            "biology": {"growth_months": [11, 5], "sexes": {"male": {"growth": moult}}},
            "fleets": {"pot": {"selectivity": {"female": logistic("pot", level="shy")}}},
            "periods": {"earlier": earlier, "hot": hot},
            "parameters": {
                **{name: {} for name in ("hot", "old", "male_share")},
                "steepness": {"prior": {"mean": 0.7, "sd": 0.1}},
                "natural_mortality_per_year": {"prior": {"median": 0.5, "log_sd": 0.3}},
            },
        },
    )
    case = varied_stock(changes, known={"gamma": -3.0}, size_compositions=with_sample_sizes)
    assert_as_the_plain_model(case)


def simulated(case, crabs):
    rng = np.random.default_rng(0)
    return Problem(case.config, simulate_tables(case.problem, case.values, 0.0, crabs, rng))


@pytest.mark.parametrize("form", [JOINT, BINS, JOINT | BINS], ids=str)
def test_simulated_compositions_keep_their_bins_and_sexes(form):
    case = varied_stock(towed(likelihood="multinomial", **form), size_compositions=unsexed_in_2002)
    sizes = simulated(case, 1e9).observations.sizes
    pd.testing.assert_frame_equal(sizes.cells, case.problem.observations.sizes.cells)
    expected = np.concatenate([p for _, p, _ in case.plain.compositions("towed")])
    np.testing.assert_allclose(sizes.by_cell(sizes.proportions), expected, atol=1e-4)


def test_a_simulated_composition_counts_for_the_crabs_that_were_drawn():
    """The self-test draws each at its input size, which already has the multiplier in it."""
    case = varied_stock(towed(likelihood="multinomial", size_multiplier=0.25))
    sizes = simulated(case, 40).observations.sizes.compositions
    assert sizes.input_size.tolist() == sizes.crabs.tolist() == [40] * 6


def test_simulated_indices_are_in_their_own_units():
    case = varied_stock(INDICES["a prior on catchability"], INDICES["a catch of discards"])
    table = simulated(case, 40).tables.indices
    dates = table[["index", "year", "month"]].itertuples(index=False)
    np.testing.assert_allclose(table.value, [case.plain.expected(*d) for d in dates], rtol=1e-7)
