"""Which variants share the base's model-ready tables, and which files are checked."""

import pytest

from crabstock.config.load import load_config
from crabstock.workflow.checks import check_scopes
from crabstock.workflow.plan import Plan
from plans import plan_of


@pytest.mark.parametrize(
    ("changes", "shared"),
    [
        ({"biology": {"natural_mortality_per_month": 0.2}}, True),
        ({"years": {"last": 2018}}, False),
        ({"logbook": {"mean_weight_kg": 0.4}}, False),
        ({"data": {"harvest": "mine.csv"}}, False),
    ],
)
def test_sharing(queensland, changes, shared):
    plan = plan_of(queensland, {"other": load_config([], changes)})
    own = "results/models/other/inputs/harvest.csv"
    assert plan.path("inputs/harvest.csv", "other") == (
        "results/inputs/harvest.csv" if shared else own
    )
    assert plan.path("models/base/fit.json", "other") == "results/models/other/fit.json"
    assert plan.path("inputs/confidential/logbook.parquet", "other").startswith("results/inputs/")


def test_simulated_files_are_checked_only_beside_a_users_raw_files(queensland):
    assert check_scopes(Plan(queensland)) == {"files": ["regions"]}
    mixed = check_scopes(Plan(load_config([], {"data": {"observers": "mine.csv"}})))
    assert mixed["files"] == ["regions", "observers"]
    assert "logbook" in mixed["with_example"]
