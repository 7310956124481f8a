"""Bridges between two years of a small stock, with its jobs run in this process."""

import json
import shutil
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

from crabstock.advice.reference_points import reference_points
from crabstock.bridge import refit
from crabstock.config.load import load_config, merge
from crabstock.errors import InputError
from crabstock.estimation.fit import best_fit
from crabstock.estimation.stored import history_for_advice
from crabstock.findings import noting
from crabstock.record.provenance import provenance
from crabstock.stages.bridge import previous_results_problems
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import Job
from plans import jobs_of, plan_of, rerun
from stocks import problem_of, write_small_stock

pytestmark = pytest.mark.slow

LAST_YEAR = {"years": {"last": 2013}}
NET = {"fleets": {"net": {"selectivity": {"male": {"l50": "l50", "slope": "slope"}}}}}
SURVEY = {
    "surveys": {"trawl": {"selectivity": {"male": {"l50": "l50_trawl", "slope": "slope"}}}},
    "indices": {"tows": {"gear": "trawl", "crabs": "caught", "measure": "numbers"}},
    "parameters": {"l50_trawl": {"fixed": 100}},
}


class Year:
    """One assessment: its tables, and as much of its results as a bridge reads."""

    def __init__(self, folder, changes=None, **edits):
        folder.mkdir()
        self.file, self.results = write_small_stock(folder, changes), folder / "results"
        for name, edit in edits.items():
            write_table(edit(read_result(folder / f"{name}.csv")), folder / f"{name}.csv")
        self.problem = problem_of(self.file)
        for name, table in vars(self.problem.tables).items():
            if isinstance(table, pd.DataFrame):
                write_table(table, self.results / f"inputs/{name}.csv")
        write_json(provenance(self.problem.config, {}, None), self.results / "provenance.json")
        write_json({}, self.results / "summary.json")
        write_json({}, self.results / "advice/trajectory_bands.csv")

    def best(self):
        config = self.problem.config
        history = history_for_advice(self.problem.model, best_fit(self.problem).values, config)
        return reference_points(history, config.reference_points).iloc[0]

    def plan(self, earlier, changes=None):
        places = {"results_dir": str(self.results), "previous_results": str(earlier)}
        return plan_of(load_config([self.file], merge(places, changes or {})))

    def bridge(self, earlier, changes=None):
        plan = self.plan(earlier, changes)
        tasks = jobs_of(plan, "bridge").values()
        for name in ("take_previous", "refit_step", "gather_steps"):
            for order in (plan.job(task) for task in tasks if task.stage.name == name):
                for file in order.outputs.values():
                    Path(file).parent.mkdir(parents=True, exist_ok=True)
                details = json.loads(json.dumps(order.details))
                job = Job(order.inputs, order.outputs, order.wildcards, details, True)
                import_module(order.modules[0]).run(None, job)
        return read_result(self.results / "bridge/steps.csv")


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    return Year(tmp_path_factory.mktemp("bridge") / "before", LAST_YEAR)


def assert_ends_are_the_best_fits(steps, *years):
    for row, year in zip((steps.iloc[0], steps.iloc[-1]), years, strict=True):
        names = ["exploitable_ratio", "msy_t", "recommended_harvest_t"]
        assert row[names].tolist() == pytest.approx(year.best()[names].tolist(), rel=1e-6)


def revised(harvest):
    return harvest.assign(harvest_kg=harvest.harvest_kg * (1 + 0.2 * (harvest.year == 2009)))


def test_a_year_on(before, tmp_path):
    changes = {"biology": {"natural_mortality_per_month": 0.05}}
    after = Year(
        tmp_path / "after", changes | {"reference_points": {"target_ratio": 0.5}}, harvest=revised
    )
    steps = after.bridge(before.results)
    assert steps.step.tolist() == [
        *("Last year’s model, refitted", "Revisions to old data", "Harvest of 2014"),
        *("Index: pots", "Sizes: observed", "Natural mortality", "Reference points and the rule"),
    ]
    assert steps.fishing_year.tolist() == [2013] * 2 + [2014] * 5 and steps.converged.all()
    assert_ends_are_the_best_fits(steps, before, after)
    found = read_result(after.results / "bridge/revisions.csv")
    assert found.to_numpy().tolist() == [["harvest", "pot", 2009]]


def test_identical_years_give_one_row_from_a_folder_or_an_archive(before, tmp_path):
    after = Year(tmp_path / "after", LAST_YEAR)
    shutil.copytree(before.results, tmp_path / "packed/archived")
    archive = shutil.make_archive(tmp_path / "archive", "zip", tmp_path / "packed")
    for earlier in (before.results, tmp_path / "packed", archive):
        assert len(after.bridge(earlier)) == 1


def test_a_fleet_a_survey_and_a_size_class_are_added(before, tmp_path):
    after = Year(
        tmp_path / "after",
        NET | SURVEY | {"sizes": {"classes": 15}},
        harvest=lambda t: pd.concat([t, t.assign(fleet="net", harvest_kg=100.0)]),
        indices=lambda t: pd.concat([t, t[t.month == 3].assign(index="tows")]),
    )
    steps = after.bridge(before.results)
    assert steps.step.tolist()[1:] == [
        *("Harvest of 2014", "Fleets added or dropped: net", "Index: pots", "New survey: trawl"),
        "Size classes, with all data by size",
    ]
    assert steps.converged.all()
    assert_ends_are_the_best_fits(steps, before, after)
    assert_ends_are_the_best_fits(before.bridge(after.results), after, before)


def test_a_step_that_fails_is_shown_and_the_rest_go_on(before, tmp_path, monkeypatch):
    def fails_with_the_new_harvest_alone(problem):
        if problem.tables.indices.year.max() < problem.config.years.last:
            raise InputError("It would not fit.")
        return best_fit(problem)

    monkeypatch.setattr(refit, "best_fit", fails_with_the_new_harvest_alone)
    with noting() as found:
        steps = Year(tmp_path / "after").bridge(before.results)
    assert steps.converged.tolist() == [True, False, True, True]
    assert steps.failure[1] == "It would not fit." and pd.isna(steps.msy_t[1])
    assert "Harvest of 2014" in found[-1].text


def test_a_rerun_refits_only_the_steps_that_changed(before, tmp_path, monkeypatch):
    after, fitted = Year(tmp_path / "after"), []
    first = after.bridge(before.results)
    monkeypatch.setattr(refit, "best_fit", lambda problem: fitted.append(1) or best_fit(problem))
    sizes = read_result(file := after.results / "inputs/size_compositions.csv")
    write_table(sizes[(sizes.year < 2014) | (sizes.month < 7)], file)
    assert after.bridge(before.results)[:-1].equals(first[:-1]) and len(fitted) == 1
    rule = {"reference_points": {"target_ratio": 0.5}}
    due = rerun(after.plan(before.results), after.plan(before.results, rule))
    assert [name for name in due if "refit" in name] == ["base/refit_step.reference_points"]


def test_what_is_no_assessment_is_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("words")
    for place, words in ((tmp_path, "has no provenance.json"), (tmp_path / "notes.txt", "neither")):
        (problem,) = previous_results_problems(load_config([], {"previous_results": str(place)}))
        assert words in problem


def test_years_that_are_dropped_are_no_revision(before, tmp_path):
    after = Year(tmp_path / "after", {"years": {"first": 2002, "last": 2012}})
    steps = after.bridge(before.results)
    assert steps.step.tolist()[1:] == ["The last year", "First year or month"]
    assert_ends_are_the_best_fits(steps, before, after)
    assert read_result(after.results / "bridge/revisions.csv").empty


def test_a_folder_that_was_fitted_again_since_its_summary_is_refused(before, tmp_path):
    earlier = shutil.copytree(before.results, tmp_path / "earlier")
    write_json({"fit": {"objective": 1}}, earlier / "summary.json")
    write_json({"objective": 2}, earlier / "models/base/fit.json")
    (problem,) = previous_results_problems(load_config([], {"previous_results": str(earlier)}))
    assert "is not of the fit and tables beside it" in problem
