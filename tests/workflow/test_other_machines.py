"""What differs on Windows, on macOS and on machines that the user does not own."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from crabstock.cache import first_writable
from crabstock.config import folder_names
from crabstock.config.folder_names import folder_name_warnings
from crabstock.config.load import load_config
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW
from crabstock.workflow import hooks
from crabstock.workflow.plan import Task
from plans import plan_of
from stocks import write_small_stock


def test_a_run_works_with_a_space_in_pythons_path_and_no_usable_cache(tmp_path):
    (tmp_path / "my env").symlink_to(sys.prefix)
    python = tmp_path / "my env" / os.path.relpath(sys.executable, sys.prefix)
    settings = {
        "XDG_CACHE_HOME": str(write_small_stock(tmp_path)),
        "PYTHONPATH": str(WORKFLOW / "scripts"),
    }
    command = [python, "-c", "from crabstock.cli import main; main()", "run", "check"]
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | settings, capture_output=True, text=True
    )
    assert done.returncode == 0 and "No problems in" in done.stderr, done.stderr


def test_an_unwritable_cache_falls_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (blocked := tmp_path / "a file").touch()
    assert first_writable(blocked / "k", tmp_path / "free/k") == tmp_path / "free/k"
    assert first_writable(blocked / "k") == tmp_path / ".snakemake/cache/k"


@pytest.mark.parametrize(
    "names", [["base", "Base"], ["base", "low_m", "Low_M"], ["Peel_1", "peel_1"]]
)
def test_names_that_differ_in_case_are_refused_where_they_would_collide(names, monkeypatch):
    monkeypatch.setattr(folder_names, "ignores_case", lambda _: False)
    assert "would share a folder" in folder_name_warnings(names, "results")[0]
    assert folder_name_warnings(names[:-1], "results") == []
    monkeypatch.setattr(folder_names, "ignores_case", lambda _: True)
    with pytest.raises(InputError, match="Rename the scenario"):
        folder_name_warnings(names, "results")


def test_the_probe_of_a_disk_agrees_with_the_disk(tmp_path):
    (tmp_path / "a").touch()
    assert folder_names.ignores_case(tmp_path / "not/yet") == (tmp_path / "A").exists()
    assert [file.name for file in tmp_path.iterdir()] == ["a"]


@pytest.mark.parametrize(
    ("stage", "way", "is_asked"),
    [("render_report", "", True), ("render_report", "CONDA", False), ("fit_model", "", False)],
)
def test_pango_is_asked_for_only_to_render_outside_conda(
    tmp_path, monkeypatch, stage, way, is_asked
):
    asked = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(hooks, "require_pango", lambda: asked.append(True))
    monkeypatch.setattr(hooks, "offer_to_jobs", lambda _: None)
    plan = plan_of(load_config([], {"scenarios": None}), {})
    plan.asked[Task(plan.stages[stage])] = {"order": "order.json"}
    settings = SimpleNamespace(deployment_method=[SimpleNamespace(name=way)])
    hooks.before_the_first_job(SimpleNamespace(local_exec=True, deployment_settings=settings), plan)
    assert bool(asked) == is_asked
