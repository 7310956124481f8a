"""What a run does before its first job and after its last."""

import atexit
import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from crabstock.cache import try_writing
from crabstock.errors import InputError
from crabstock.report.pango import require_pango
from crabstock.workflow.flags import flag_folder
from crabstock.workflow.plan import Task
from crabstock.workflow.receipts import read_receipt
from crabstock.workflow.run import Run
from crabstock.workflow.run_folder import offer_to_jobs

DOCUMENTS = {
    "brief.pdf": "Brief",
    "report.html": "Web page",
    "report.docx": "Word",
    "report.pdf": "Report",
    "archive.zip": "Archive",
    "summary.json": "",
}
ASIDE = "out_of_date"


def uses_conda(workflow: Any) -> bool:
    return any(way.name == "CONDA" for way in workflow.deployment_settings.deployment_method)


def before_the_first_job(workflow: Any, plan: Run) -> None:
    """This is called only on the machine that schedules the jobs."""
    due = [file for task in plan.asked if plan.is_due(task) for file in task.stage.writes.values()]
    renders = any(file.endswith((".pdf", ".docx")) for file in due)
    try:
        if renders and workflow.local_exec and not uses_conda(workflow):
            require_pango()
        _lock(plan.results)
    except InputError as error:
        sys.exit(f"crabstock cannot start. {error}")
    in_use = {Path(files["order"]).parent for files in plan.asked.values()}
    for folder in set(flag_folder(plan.results).glob("*")) - in_use:
        shutil.rmtree(folder, ignore_errors=True)
    plan.as_found = {task: read_receipt(plan.receipt(task)) for task in plan.asked}
    if workflow.local_exec:
        offer_to_jobs(uses_conda(workflow))


def _lock(results: str) -> None:
    """Hold the folder until this process ends, however it ends."""
    try:
        try_writing(Path(results))
    except OSError as error:
        raise InputError(
            f"Cannot write to {results} ({error.strerror}). Mend that, or set another results_dir."
        ) from None
    lock = FileLock(Path(results, ".lock"))
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"Another run is writing to {results}. Wait for it, or choose another folder with "
            "--config results_dir=FOLDER."
        ) from None
    except (OSError, NotImplementedError):
        print(f"The disk under {results} has no locks: run one at a time.", file=sys.stderr)
    atexit.register(lock.release)


def _drop_timers() -> None:
    """The limit on job starts leaves timers behind, for which Python would wait before it exits."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


def after_success(plan: Run) -> None:
    """A run ends well only if its results are those of its inputs as they now are."""
    _drop_timers()
    plan.look_again()
    if problem := next(_changes_meanwhile(plan), None):
        plan.problem = f"{problem} during the run, so its results are out of date. Run again."
        after_failure(plan)
        sys.exit(plan.problem)
    for name in DOCUMENTS:
        if Path(plan.place(name)).exists():
            Path(plan.place(f"{ASIDE}/{name}")).unlink(missing_ok=True)
    with suppress(OSError):
        Path(plan.place(ASIDE)).rmdir()


def _changes_meanwhile(plan: Run) -> Iterator[str]:
    for task in plan.asked:
        order = plan.job(task)
        yield from (f"{f} changed" for f, known in order.given.items() if plan.digest(f) != known)
        receipt = read_receipt(order.receipt)
        # A cluster's nodes read the config for themselves.
        if receipt and receipt != plan.as_found[task] and receipt["key"] != order.key:
            yield f"The settings or software of {task.name} changed"


def after_failure(plan: Run) -> None:
    """The documents that the run set out to make again must not pass for its own."""
    _drop_timers()
    plan.look_again()
    for name, task in out_of_date(plan).items():
        if name in DOCUMENTS and task in plan.asked:
            with suppress(OSError):
                Path(plan.place(ASIDE)).mkdir(exist_ok=True)
                Path(plan.place(name)).replace(plan.place(f"{ASIDE}/{name}"))


def out_of_date(plan: Run) -> dict[str, Task]:
    """The end products that rest on a job that is due."""
    found: dict[str, Task] = {}
    others = ["inputs/confidential/dropped_rows.csv", "self_test/summary.csv"]
    others += sorted(f"preview/{file.name}" for file in Path(plan.place("preview")).glob("*.pdf"))
    for name in (*DOCUMENTS, *others):
        if Path(plan.place(name)).is_file() and (task := plan.writer(name)):
            try:
                is_due = not plan.is_on(task.stage, task.model) or plan.is_due(task)
            except InputError:
                is_due = True
            found |= {name: task} if is_due else {}
    return found
