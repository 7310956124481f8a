"""Which variants share the base's model-ready tables, and which files are checked."""

import pytest

from crabstock.config.load import load_config
from crabstock.stages.conditions import check_scopes
from crabstock.workflow.plan import Plan, Task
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
    fit = plan.job(Task(plan.stages["fit_model"], "other"))
    own = "results/models/other/inputs/harvest.csv"
    assert fit.inputs["harvest"] == ("results/inputs/harvest.csv" if shared else own)
    assert fit.outputs["fit"] == "results/models/other/fit.json"
    assert "read_logbook" not in [task.name for task in plan.tasks("other")]


def test_simulated_files_are_checked_only_beside_a_users_raw_files(queensland):
    assert check_scopes(Plan(queensland).base) == {"files": ["regions"]}
    mixed = check_scopes(Plan(load_config([], {"data": {"observers": "mine.csv"}})).base)
    assert mixed["files"] == ["regions", "observers"]
    assert "logbook" in mixed["with_example"]
