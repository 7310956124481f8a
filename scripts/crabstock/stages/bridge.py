"""What the stages that look back at an earlier assessment read, and are told."""

import hashlib
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from crabstock.bridge.earlier import FILES, NEEDED, TABLES, Earlier
from crabstock.bridge.steps import FIRST, SECTIONS, Step, earlier_settings, steps
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.stages.files import KERNEL, MODEL_FILES
from crabstock.workflow.plan import Plan
from crabstock.workflow.stage import Reads

PREVIOUS = {name: f"previous/{file}" for name, file in FILES.items()}
BEFORE = {f"before_{name}": PREVIOUS[name] for name in TABLES}
AFTER = {f"after_{name}": MODEL_FILES[name] for name in TABLES}
COMPARED = {f"before_{n}": PREVIOUS[n] for n in NEEDED} | {f"after_{n}": NEEDED[n] for n in NEEDED}


def earlier_of(config: Config) -> Earlier:
    if config.previous_results is None:
        raise InputError(
            "The bridge starts from last year's assessment. Name its results folder or its "
            "archive in previous_results."
        )
    return Earlier(config.previous_results)


def previous_results_problems(config: Config) -> Iterator[str]:
    if config.previous_results is None:
        return
    if Path(config.previous_results).expanduser().resolve() == Path(config.results_dir).resolve():
        yield (
            "Config: previous_results is this run's results_dir, so the earlier results would be "
            "overwritten. Move them, or choose another results_dir."
        )
        return
    try:
        for name in NEEDED:
            earlier_of(config).read(name)
        earlier_settings(earlier_of(config))
        _refuse_two_runs(earlier_of(config))
    except InputError as error:
        yield from error.problems


def _refuse_two_runs(earlier: Earlier) -> None:
    """A later `fit` in that folder would have replaced its tables, and left its summary."""
    try:
        summary, fit = (json.loads(earlier.read(name) or "{}") for name in ("summary", "fit"))
        is_one_run = not fit or summary["fit"]["objective"] == fit["objective"]
    except (ValueError, LookupError, TypeError):
        is_one_run = False
    if not is_one_run:
        raise InputError(
            "Config: in previous_results, summary.json is not of the fit and tables beside it. "
            "Give that assessment's archive, or run it to its end again with its own data."
        )


@cache
def steps_of(plan: Plan) -> dict[str, Step]:
    return steps(earlier_settings(earlier_of(plan.config)), plan.config)


def step_files(step: str) -> Reads:
    return {"kernel": KERNEL, **BEFORE, **({} if step == FIRST else AFTER)}


def step_details(plan: Plan, step: str) -> dict[str, Any]:
    every, place = steps_of(plan), list(steps_of(plan)).index(step)
    code = [plan.software, *map(plan.digest, plan.stages["refit_step"].own_files)]
    return {
        "steps": [list(own) for own in every.values()][max(place - 1, 0) : place + 1],
        "years": _spans(plan)[: 1 + bool(place)],
        "code": hashlib.sha256(json.dumps(code).encode()).hexdigest(),
        "memo": plan.place(f"logs/bridge/{step}.json"),
    }


def revision_details(plan: Plan) -> dict[str, Any]:
    """Sizes in other classes cannot be compared row by row."""
    first, last = steps_of(plan)[FIRST].settings, list(steps_of(plan).values())[-1].settings
    is_alike = first["sizes"] == last["sizes"]
    tables = [table for table in SECTIONS if is_alike or table != "size_compositions"]
    return {"years": _spans(plan), "comparable": tables}


def _spans(plan: Plan) -> list[dict[str, Any]]:
    """Last year's `years`, and this year's."""
    return [steps_of(plan)[FIRST].settings["years"], plan.config.years.model_dump(mode="json")]
