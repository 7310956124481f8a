"""The process that forks for each job."""

import os
import subprocess
import sys

import pytest

from crabstock.paths import SCRIPTS
from crabstock.workflow.handover import FOLDER, ONE_THREAD
from crabstock.workflow.order import Order

pytestmark = pytest.mark.slow

SCRIPT = """
import os, signal
from pathlib import Path
import crabstock.estimation.nuts, crabstock.report.section, weasyprint
import crabstock.scripts.model.fit_model

jobs = []

def run(config, job):
    if job.details:
        os.kill(os.getpid(), signal.SIGKILL)
    jobs.append(job)
    threads = os.listdir(f"/proc/{os.getppid()}/task")
    Path(job.outputs["seen"]).write_text(f"{len(jobs)} {len(threads)} {os.getppid()}")
"""
RUN = """
import subprocess, sys
from crabstock.workflow.run_folder import offer_to_jobs
offer_to_jobs(False)
for file in sys.argv[2:]:
    print(subprocess.call([sys.executable, sys.argv[1], file]))
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "probe.py").write_text(SCRIPT)
    for name, details in {"one": {}, "two": {}, "fatal": {"dies": True}}.items():
        order = Order(
            **{"modules": ["probe"], "settings_type": "crabstock.config.settings:NoSettings"},
            **{key: {} for key in ("settings", "wildcards", "given", "inputs")},
            **{"details": details, "is_simulated": True, "software": "", "made": [], "after": []},
            **{"outputs": {"seen": f"out/{name}"}, "receipt": f"out/{name}.json", "model": None},
            **{"log": f"out/{name}.log", "results": "out"},
        )
        (tmp_path / name).write_text(order.text())
    paths = {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, SCRIPTS)))}
    settings = {k: v for k, v in os.environ.items() if k not in (FOLDER, *ONE_THREAD)} | paths
    return lambda *command: subprocess.check_output(
        [sys.executable, *command], cwd=tmp_path, env=settings, text=True
    ).split()


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads under /proc")
def test_each_job_is_a_clean_copy_of_one_process_that_has_one_thread(run, tmp_path):
    assert run("-c", RUN, SCRIPTS / "start_job.py", "one", "fatal", "two") == ["0", "137", "0"]
    one, two = ((tmp_path / "out" / name).read_text().split() for name in ("one", "two"))
    assert one == two and one[:2] == ["1", "1"]
    assert "ended from outside" in (tmp_path / "out/fatal.log").read_text()


def test_a_job_needs_no_server(run, tmp_path):
    run(SCRIPTS / "start_job.py", "one")
    assert (tmp_path / "out/one").read_text().split()[::2] == ["1", str(os.getpid())]
