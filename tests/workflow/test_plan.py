"""What a config runs and what a change reruns, from the plan alone."""

import json
import re

import pytest

from crabstock.config.load import load_config
from crabstock.paths import LIBRARY, WORKFLOW
from crabstock.record.software import fingerprint
from crabstock.workflow.leftovers import leftovers
from crabstock.workflow.plan import Task
from plans import jobs_of, plan_of, rerun

FITS = re.compile(r"fit_model|sample_chain|pool_chains|jitter_fit|profile_likelihood|free_start")
DOCUMENTS = {"base/render_report", "base/render_brief", "base/render_web_page"}


@pytest.fixture(scope="module")
def example():
    return plan_of(load_config())


def with_edit(file):
    """The example's plan, as it would be after any change to one file."""
    plan = plan_of(load_config())
    digest = plan.digest
    plan.digest = lambda name: "edited" if name == str(file) else digest(name)
    return plan


def fits_in(names):
    return {name for name in names if FITS.search(name)}


def test_the_reports_config_is_no_part_of_any_fit(example):
    due = rerun(example, with_edit(LIBRARY / "config/report.py"))
    assert due > DOCUMENTS and not fits_in(due)
    assert not {"base/find_reference_points", "base/compare_peels", "base/pool_ensemble"} & due


@pytest.mark.parametrize("file", ["population/kernel/vectors.py", "workflow/frame.py"])
def test_every_fit_rests_on_the_code_that_it_runs(example, file):
    assert rerun(example, with_edit(LIBRARY / file)) >= fits_in(jobs_of(example))


def test_a_template_reruns_the_documents_and_a_font_the_figures_too(example):
    templates = WORKFLOW / "report_templates"
    assert rerun(example, with_edit(templates / "outline.html.j2")) == DOCUMENTS
    due = rerun(example, with_edit(templates / "fonts/LiberationSans-Bold.ttf"))
    assert "base/draw_section.stock" in due and not fits_in(due)


def test_a_new_numpy_reruns_everything(tmp_path, monkeypatch):
    before, under_conda = plan_of(load_config(), software=fingerprint(False)), fingerprint(True)
    (folder := tmp_path / "numpy-9.0.dist-info").mkdir()
    (folder / "METADATA").write_text("Metadata-Version: 2.1\nName: numpy\nVersion: 9.0\n")
    monkeypatch.syspath_prepend(tmp_path)
    after = plan_of(load_config(), software=fingerprint(False))
    assert rerun(before, after) == set(jobs_of(after))
    assert fingerprint(True) == under_conda, "jobs under conda do not use this process's packages"


def test_the_results_folder_is_no_part_of_a_key(example):
    assert rerun(example, plan_of(load_config([], {"results_dir": "/else/where"}))) == set()


def test_a_target_ratio_reruns_the_advice_and_no_fit(example):
    due = rerun(example, plan_of(load_config([], {"reference_points": {"target_ratio": 0.5}})))
    assert {"base/summarise_best_fit", "growth_a/summarise_scenario"} <= due and not fits_in(due)


def test_a_variants_results_are_never_taken_from_the_base(example):
    for name, file in example.job(Task(example.sections["scenarios"])).inputs.items():
        model = name.partition("/")[0]
        assert model in ("base", "hidden") or file.startswith(f"results/models/{model}/"), name


def test_fit_gives_the_advice_and_waits_for_no_posterior(example):
    jobs = jobs_of(example, "fit")
    assert "base/summarise_best_fit" in jobs and fits_in(jobs) == {"base/fit_model"}


def test_the_example_writes_every_table_that_a_release_wrote(example):
    written = {
        file for task in jobs_of(example).values() for file in example.outputs(task).values()
    }
    first = json.loads((WORKFLOW / "tests/release_1/example_columns.json").read_text())
    second = (WORKFLOW / "tests/release_2/example_files.txt").read_text().split()
    # A section declares its folder.
    released = {re.sub(r"^(report/\w+)/.*", r"\1", file) for file in (*first, *second)}
    assert {f"results/{file}" for file in released} <= written


def test_leftovers_are_never_a_users_files(tmp_path):
    for name in ("inputs/commercial_harvest.csv", "inputs/landings.json", "inputs/mine.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    harvest = {"harvest": str(tmp_path / "inputs/commercial_harvest.csv")}
    plan = plan_of(load_config([], {"results_dir": str(tmp_path), "data": harvest}), {})
    assert leftovers(plan) == [str(tmp_path / "inputs/landings.json")]
