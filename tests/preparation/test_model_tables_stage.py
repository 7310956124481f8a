"""Which variants share the base's model-ready tables, and which files are checked."""

import pytest

from crabstock.config.load import load_config
from crabstock.preparation.model_tables_needs import MODEL_TABLES
from crabstock.workflow.input_stages import ModelInputs, check_scopes
from crabstock.workflow.plan import Plan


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
    plan = Plan(queensland, {"other": load_config([], changes)})
    landings = plan.stage("sum_commercial_harvest", keys=["logbook"])
    stage = ModelInputs(
        **vars(plan.stage("assemble_inputs", sources=MODEL_TABLES)),
        feeds={"harvest": [("logbook", landings, "landings.csv")]},
    )
    assert (stage.path("harvest.csv", "other") == stage.path("harvest.csv")) == shared


def test_simulated_files_are_checked_only_beside_a_users_raw_files(queensland):
    assert check_scopes(Plan(queensland)) == {"files": ["regions"]}
    mixed = check_scopes(Plan(load_config([], {"data": {"observers": "mine.csv"}})))
    assert mixed["files"] == ["regions", "observers"]
    assert "logbook" in mixed["with_example"]
