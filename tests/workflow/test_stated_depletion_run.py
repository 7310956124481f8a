"""A stock with a catch history alone, as a user runs it."""

import json
import os
import subprocess
import sys
from zipfile import ZipFile

import pytest

from crabstock.config.load import load_config
from crabstock.paths import SCRIPTS

pytestmark = pytest.mark.slow

CONFIG = """\
extends: spanner_crab.yaml
stated_depletion: {exploitable_ratios: [0.35]}
procedures:
  replicates: 5
  years: 4
  candidates:
    "007": {label: "<b>$1$", control_rule: true}
  cases: {biased: null}
"""


def test_a_run_says_that_the_depletion_is_assumed_and_gives_no_advice(tmp_path):
    (tmp_path / "config.yaml").write_text(CONFIG)
    results = tmp_path / "results"
    stale = results / "advice/status.json"
    stale.parent.mkdir(parents=True)
    stale.write_text("{}")
    command = [sys.executable, "-c", "from crabstock.cli import main; main()", "run", "-c1"]
    done = subprocess.run(
        [*command, "all", "archive"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(SCRIPTS)},
        capture_output=True,
        text=True,
    )
    screen = done.stdout + done.stderr
    assert done.returncode == 0, screen
    assert "assumed, not estimated" in screen and "Status:" not in screen
    assert "Advice:" not in screen and not stale.exists()

    summary = json.loads((results / "summary.json").read_text())
    stated = summary.pop("stated_depletion")
    usual = {"format_version", "simulated_data", "stock", "trust", "problems", "accepted_warnings"}
    assert set(summary) == usual | {"findings"} and not summary["problems"]
    assert [stock["stated_ratio"] for stock in stated["stocks"]] == [0.35]
    last = stated["procedures"][-1]
    assert last["procedure"] == "007" and last["share_of_quotas_zero"] is None

    with ZipFile(results / "archive.zip") as archive:
        assert "archived/stated_depletion/procedures.csv" in archive.namelist()
        rebuilt = load_config([archive.extract("config.yaml", tmp_path / "archive")])
    assert rebuilt.procedures == load_config([tmp_path / "config.yaml"]).procedures
