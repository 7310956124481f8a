"""The frame around every script: its settings, its log, its receipt, and errors without
tracebacks."""

import errno
import json
import shutil
import traceback
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from glob import escape
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

from crabstock.errors import InputError
from crabstock.findings import noting
from crabstock.log import announced, logger
from crabstock.workflow.job import Job
from crabstock.workflow.job_log import DISK_IS_FULL, logging_to
from crabstock.workflow.order import Order
from crabstock.workflow.receipts import (
    Receipt,
    digest,
    findings_in,
    hashes,
    read_receipt,
    receipts_behind,
    write_receipt,
)


def run_job(order: Order) -> int:
    """Do a job, and return its exit code."""
    label = " ".join([order.modules[0].rpartition(".")[2], *order.wildcards.values()])
    try:
        # Scenarios and peels would repeat the base's warnings, so theirs stay in their logs.
        with logging_to(Path(order.log), label, is_quiet=bool(order.model)):
            try:
                _run(order)
                return 0
            except Exception as error:
                return _explain(error)
    except OSError as error:  # The log itself cannot be written.
        return _explain(error)


def _explain(error: Exception) -> int:
    # A library that cannot write may go on to fail in another way.
    if DISK_IS_FULL.search(traceback.format_exc()):
        logger.error("The disk is full.")
        return errno.ENOSPC
    if isinstance(error, InputError):
        logger.error("%s", error)
    elif isinstance(error, OSError | MemoryError):
        logger.info("The machine refused something.", exc_info=True)
        logger.error("%s: %s", type(error).__name__, error)
    else:
        logger.exception("This is a fault in crabstock. Please report it with this log.")
    return 1


def log_loss(order: Order) -> None:
    with logging_to(Path(order.log), order.modules[0], mode="a"):
        logger.error(
            "Its process was ended from outside. If memory ran out, run again with fewer --cores."
        )


def _run(order: Order) -> None:
    products = list(order.outputs.values())
    earlier = (f"{order.results}/{name}" for name in read_receipt(order.receipt).get("outputs", ()))
    _remove([order.receipt, *earlier, *products], order.results)
    before = _checked_inputs(order)
    try:
        outcome = _outcome(order)
        if _checked_inputs(order) != before:
            raise InputError("A result that this job reads was made again meanwhile. Run again.")
        write_receipt(outcome | hashes(order), order.receipt)
    except BaseException:
        _remove([order.receipt, *products], order.results)
        raise
    _remove(order.leftovers, order.results)
    for folder in sorted({f for file in order.leftovers for f in Path(file).parents}, reverse=True):
        if Path(order.results) in folder.parents:
            with suppress(OSError):  # It is not empty.
                folder.rmdir()


def _outcome(order: Order) -> Receipt:
    """Only bad input counts as a variant's failure, and its later jobs pass the reason on."""
    model, behind = order.model, receipts_behind(order.after, order.results)
    own = (receipt["failure"] for receipt in behind if receipt.get("model") == model)
    failure = next(filter(None, own), None) if model else None
    given = order.inputs, order.outputs, order.wildcards, order.details, order.is_simulated
    with noting() as found, announced() as said:
        try:
            if not failure:
                script = import_module(order.modules[0])
                for file in order.outputs.values():
                    Path(file).parent.mkdir(parents=True, exist_ok=True)
                settings = resolve_name(order.settings_type).model_validate(order.settings)
                script.run(settings, Job(*given, findings_in(behind)))
        except InputError as error:
            if not model:
                raise
            logger.warning("%s", failure := str(error) or "It gave no reason.")
            _remove(order.outputs.values(), order.results)
    verdict = {"failed": bool(failure), "failure": failure}
    if model and (status := order.outputs.get("status")):
        results = (
            {} if failure or not Path(status).exists() else json.loads(Path(status).read_bytes())
        )
        text = json.dumps(verdict | results, indent=2, ensure_ascii=False)
        Path(status).write_text(text + "\n", encoding="utf-8")
    findings = [asdict(replace(finding, model=model or finding.model)) for finding in found]
    return verdict | {"model": model, "findings": findings, "said": said}


def _checked_inputs(order: Order) -> list[Receipt]:
    """The receipts of its inputs, once each input is seen to be what the run was planned on."""
    receipts = [read_receipt(file) for file in order.after]
    made = {name: known for r in receipts for name, known in r.get("outputs", {}).items()}
    expected = order.given | {file: made.get(order.label(file), "") for file in order.made}
    for file, known in expected.items():
        if digest(file) != known:
            raise InputError(f"{file} changed during the run. Run again, once it is saved.")
    return receipts


def _remove(files: Iterable[str], results: str) -> None:
    """With the drafts that a killed job left of them. A receipt from elsewhere could name any
    file, so only results are touched."""
    for path in map(Path, files):
        if path.is_relative_to(results) and ".." not in path.relative_to(results).parts:
            for file in (path, *path.parent.glob(f".{escape(path.name)}.*.tmp")):
                if file.is_dir() and not file.is_symlink() and file != Path(results):
                    shutil.rmtree(file)
                else:
                    file.unlink(missing_ok=True)
