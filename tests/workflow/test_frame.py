"""A job's receipt, and what its frame refuses. The jobs are of the catch-rates template."""

import errno
import json
from dataclasses import replace
from pathlib import Path

import pytest
from crabstock.scripts.logbook import sum_commercial_harvest

from crabstock.cli import init
from crabstock.config.load import load_config
from crabstock.workflow.frame import run_job
from crabstock.workflow.job_log import errors_in
from crabstock.workflow.plan import Task
from crabstock.workflow.receipts import is_current
from plans import plan_of


@pytest.fixture
def orders(tmp_path, monkeypatch):
    """Of two jobs, the first of which is done."""
    monkeypatch.chdir(tmp_path)
    init(Path(), "catch-rates")
    plan = plan_of(load_config([Path("config.yaml")]))
    first, second = (
        plan.job(Task(plan.stages[n])) for n in ("read_logbook", "sum_commercial_harvest")
    )
    assert run_job(first) == 0
    return first, second


def add_to(file):
    with Path(file).open("ab") as stream:
        stream.write(b"\n")


def test_a_receipt_holds_until_any_of_its_files_changes(orders):
    first, second = orders
    assert not is_current(second) and run_job(second) == 0 and is_current(second)
    assert not is_current(replace(second, software="newer"))
    for file in (*second.outputs.values(), *second.made, first.receipt):
        saved = Path(file).read_bytes()
        add_to(file)
        assert not is_current(second), file
        Path(file).write_bytes(saved)
    receipt = json.loads(Path(second.receipt).read_text())
    Path(second.receipt).write_text(json.dumps(receipt | {"said": ["All is well."]}))
    assert not is_current(second)


@pytest.mark.parametrize("job", [0, 1])
def test_an_input_that_changed_since_the_run_began_is_refused(orders, job):
    add_to(file := ["samples/logbook.csv", orders[0].outputs["rows"]][job])
    assert run_job(order := orders[job]) == 1
    assert errors_in(order.log) == [f"{file} changed during the run. Run again, once it is saved."]
    assert not Path(order.receipt).exists()


def test_an_input_that_changes_during_the_job_leaves_no_result(orders, monkeypatch):
    order, run = orders[1], sum_commercial_harvest.run
    monkeypatch.setattr(sum_commercial_harvest, "run", lambda *a: [run(*a), add_to(order.made[0])])
    assert run_job(order) == 1
    assert not any(Path(file).exists() for file in (order.receipt, *order.outputs.values()))


def test_a_full_disk_is_told_apart_from_a_fault(orders, monkeypatch):
    def run(*_):
        try:
            raise OSError(errno.ENOSPC, "No space left on device")
        finally:
            int("what a library does next")

    monkeypatch.setattr(sum_commercial_harvest, "run", run)
    assert run_job(orders[1]) == errno.ENOSPC and errors_in(orders[1].log) == ["The disk is full."]


def test_only_results_are_ever_removed(orders):
    files = ["config.yaml", "results/../config.yaml", str(Path("config.yaml").absolute())]
    assert run_job(replace(orders[1], leftovers=files)) == 0 and Path("config.yaml").exists()
