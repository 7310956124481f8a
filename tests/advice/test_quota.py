import pandas as pd
import pytest

from crabstock.advice.quota import this_years_quota
from crabstock.advice.quota_rule import next_quota, quota_multiplier
from crabstock.config.management import Quota
from crabstock.config.stock import Years
from crabstock.errors import InputError


@pytest.mark.parametrize(
    ("fishery", "survey", "expected"),
    [
        # The survey is high.
        (0.5, 1.3, 1),
        (1.0, 1.3, 1),
        (1.5, 1.3, 1.2),
        # It is near its target.
        (0.7, 0.95, 0.825),
        (0.7, 1.05, 1),
        (0.95, 0.95, 1),
        (1.3, 0.95, 1),
        # It is low.
        (0.3, 0.5, 0),
        (0.7, 0.8, 0.75),
        (0.95, 0.7, 0.825),
        (1.05, 0.7, 1),
        (1.3, 0.7, 1),
        # Exactly 10% from the target is low or high.
        (0.9, 0.95, 0.925),
        (0.901, 0.95, 1),
        (0.95, 0.9, 0.925),
        (0.95, 0.901, 1),
        (1.1, 1.1, 1.05),
        (1.099, 1.1, 1),
        (1.1, 1.099, 1),
        # On target is not under it.
        (0.7, 1.0, 1),
        (0.7, 0.999, 0.8495),
        (1.0, 0.7, 1),
        (0.999, 0.7, 0.8495),
        # θ of 0.5 closes the fishery, but only if both are low.
        (0.4, 0.6, 0),
        (0.4, 0.602, 0.501),
        (0.01, 0.95, 0.48),
    ],
)
def test_every_cell_and_boundary(fishery, survey, expected):
    assert quota_multiplier(fishery, survey) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rate", "current", "expected"),
    [
        (0.76, 800, 800),  # 760 is 5% under
        (0.759, 800, 759),
        (0.84, 800, 800),  # 840 is 5% over
        (0.841, 800, 841),
        (2.0, 800, 1200),  # 1,500 is over the maximum
        (1.6, 1300, 1200),  # a quota that stays is capped too
        (0.8, 0, 800),
        (0.4, 800, 0),
    ],
)
def test_small_changes_and_the_maximum(rate, current, expected):
    assert next_quota(rate, rate, current, base_t=1000, maximum_t=1200) == pytest.approx(expected)


def test_this_years_quota_by_hand():
    """February's rate is always twice January's, and is missing in the last year."""
    pots = [("pots", y, m, v * m) for y, v in ((2001, 20), (2002, 16), (2003, 12)) for m in (1, 2)]
    survey = [("survey", 2002, 6, 7), ("survey", 2003, 6, 9)]
    indices = pd.DataFrame(pots[:-1] + survey, columns=["index", "year", "month", "value"])
    names = {"fishery_index": "pots", "survey_index": "survey"}
    settings = Quota(
        **names,
        fishery_target=(2001, 2001),
        survey_target=10,
        base_t=100,
        maximum_t=150,
        current_t=90,
    )
    found = this_years_quota(indices, settings, Years(first=2001, last=2003))
    assert found["fishery"]["over_target"] == pytest.approx(0.7)
    assert (found["fishing_year"], found["quota_t"]) == (2004, pytest.approx(75))
    with pytest.raises(InputError, match=r"'survey' in each of the last 2 years.* 2003"):
        this_years_quota(indices[:-1], settings, Years(first=2001, last=2003))
