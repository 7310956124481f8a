"""Hand-worked comparisons with another program's fit."""

import math

import pandas as pd
import pytest

from crabstock.estimation.side_by_side import differences, in_words, side_by_side

DATE = {"year": 2020, "month": 7, "sex": "male"}


def compared(last_kg=200_000, limit_t=50, years=(2019, 2020)):
    values = [("result", "overfishing_limit_t", limit_t), ("index_fit", "tows", 0.1)]
    values += [("size_fit", "towed", 4), ("parameter", "natural_mortality_per_year", 0.2)]
    values += [("parameter", "theirs_alone", 1)]
    tables = {
        "comparison": {"assessment": "Other", "fishing_year": years, "recruits": [4, 6]}
        | {"spawning_biomass_kg": [80_000, last_kg]},
        "trajectory": {"fishing_year": [2019, 2020], "spawning_biomass_t": [100, 210]}
        | {"recruits": [5, 7], "fishing_mortality": 0.01},
        "reference_points": {"quantity": ["overfishing_limit_t"], "estimate": 54},
        "parameters": {"parameter": ["natural_mortality"], "estimate": 0.02},
        "index_fit": {"index": "tows", "observed": [math.exp(0.2), math.exp(-0.2)], "predicted": 1},
        "size_fit": {"sample": "towed", "size_mm": [100, 120], "observed": [0.5, 0.5]}
        | {"predicted": [0.25, 0.75], **DATE},
    }
    given = pd.DataFrame(values, columns=["kind", "name", "value"]).assign(assessment="Other")
    return side_by_side(
        {n: pd.DataFrame(t) for n, t in tables.items()} | {"comparison_values": given}
    )


def test_each_shared_value_is_set_beside_ours():
    table = compared()
    single = table.query("kind != 'yearly'").set_index("name")["difference"]
    assert single.to_dict() == pytest.approx(
        {"spawning_biomass_t": 0.05, "recruits": 0.2, "overfishing_limit_t": 0.08}
        | {"tows": 1, "towed": 0.25, "natural_mortality_per_year": 0.2}
    )
    assert "Over 2 years, biomass differs by a median of 15.0%." in "".join(in_words(table))
    assert not list(differences(table, 2020))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"last_kg": 240_000}, "last year is 210 t, which is 12% below the 240 t"),
        ({"limit_t": 48}, "limit is 54 t, which is 12% above the 48 t"),
        ({"limit_t": 0}, "limit is 54 t, which is above the 0 t"),
    ],
)
def test_over_a_tenth_apart_is_a_failed_check(changes, words):
    (finding,) = differences(compared(**changes), 2020)
    assert words in finding.text


def test_an_assessment_of_an_earlier_year_is_not_judged():
    assert not list(differences(compared(limit_t=5, years=(2018, 2019)), 2020))
