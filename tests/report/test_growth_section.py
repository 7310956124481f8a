"""What the report says of growth."""

import numpy as np
import pandas as pd
import pytest

from report.made_up_results import Report, crossed

pytestmark = pytest.mark.usefixtures("unsaved_figures")

COHORT = crossed(sex=["female", "male"], age_months=[0, 12, 24], size_mm=[80, 90]).assign(share=0.5)
NO_CRABS = dict.fromkeys(("tags", "moults", "specimens"), pd.DataFrame(columns=["left_out"]))


def test_growth_that_is_given_is_said_to_be_taken_as_known(tmp_path):
    text = Report(tmp_path, cohort_sizes=COHORT, **NO_CRABS).draw("growth").text
    assert "Growth is taken as known" in text and "tagged" not in text


def test_estimated_growth_with_its_tags_and_moults(tmp_path):
    changes = {
        "biology": {"sexes": {"male": {"growth": {"increment_mm": "grows"}}}},
        "data": {"tags": "tags.csv", "moults": "moults.csv"},
        "tags": {"gear": "pot"},
    }
    crabs = pd.DataFrame({"sex": "male", "count": [3, 1], "residual": [-0.5, 1.5]})
    results = {
        "tags": pd.DataFrame({"left_out": [None, None, "recaptured in the month of release"]}),
        "moults": pd.DataFrame({"left_out": [None, None], "sex": "male"}),
        "tag_fit": crabs.assign(
            year=[2012, np.nan],
            months_at_liberty=12,
            release_size_mm=90,
            recapture_size_mm=[100, 110],
            expected_size_mm=103,
        ),
        "moult_fit": crabs.assign(
            premoult_size_mm=[90, 100], postmoult_size_mm=114, expected_increment_mm=15
        ),
        "fitted_curves": pd.DataFrame(columns=["curve"]),
        "bands": crossed(quantity=["mean_size_mm"], sex=["male"], age_months=[0, 12]).assign(
            median=90, lower=88, upper=92
        ),
    }
    text = Report(tmp_path, changes, cohort_sizes=COHORT, **NO_CRABS | results).draw("growth").text
    for words in (
        "carried into every interval",
        "mean size is at most 4.0",
        "4 tagged crabs came back",
        "a mean of 0.00 and a standard deviation of 0.87",
        "no dates for 1 of them",
        "4 measured moults",
        "Tags | Left out: recaptured in the month of release | 1 |",
    ):
        assert words in text
