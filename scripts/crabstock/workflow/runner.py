"""The frame around every script: its settings, its log, and errors without tracebacks."""

import json
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from crabstock.config.excerpt import from_excerpt
from crabstock.errors import InputError
from crabstock.failure import failure_in, write_outcome
from crabstock.log import logger
from crabstock.paths import SCRIPTS
from crabstock.workflow.job import Job
from crabstock.workflow.job_log import logging_to, messages


def run_job(request: dict[str, Any]) -> int:
    """The exit code of a job, from its files and its stage's params."""
    label = " ".join([Path(request["script"]).name, *request["wildcards"].values()])
    # Scenarios and peels would repeat the base's warnings, so theirs stay in their logs.
    with logging_to(Path(request["log"]), label, is_quiet="outcome" in request):
        try:
            (_run_for_variant if "outcome" in request else _run)(request)
        except InputError as error:
            logger.error("%s", error)
        except (OSError, MemoryError) as error:
            logger.info("The machine refused something.", exc_info=True)
            logger.error("%s: %s", type(error).__name__, error)
        except Exception:
            logger.exception("This is a fault in crabstock. Please report it with this log.")
        else:
            return 0
    return 1


def _run(request: dict[str, Any]) -> None:
    """A job that has an output called `warnings` leaves there those that it logged."""
    spec = spec_from_file_location("script", SCRIPTS / f"{request['script']}.py")
    assert spec and spec.loader
    spec.loader.exec_module(script := module_from_spec(spec))
    settings = from_excerpt(request["settings"], resolve_name(request["settings_type"]))
    given = {name: request[name] for name in Job.__dataclass_fields__.keys() & request.keys()}
    script.run(settings, Job(**given))
    if file := request["outputs"].get("warnings"):
        found = list(dict.fromkeys(messages(request["log"], "WARNING")))
        Path(file).write_text(json.dumps(found, indent=2, ensure_ascii=False), encoding="utf-8")


def _run_for_variant(request: dict[str, Any]) -> None:
    """Only bad input counts as a variant's failure. Any other error fails the run."""
    products = [Path(file) for file in request["outputs"].values()]
    reason, is_done = None, False
    _remove(products)
    try:
        if not (reason := failure_in(*request["earlier_outcomes"])):
            for file in products:
                file.parent.mkdir(parents=True, exist_ok=True)
            _run(request)
            is_done = True
    except InputError as error:
        logger.warning("%s", reason := str(error) or "It gave no reason.")
    finally:
        if not is_done:
            _remove(products)
    write_outcome(request["outcome"], reason)


def _remove(files: list[Path]) -> None:
    for file in files:
        file.unlink(missing_ok=True)
