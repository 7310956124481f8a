"""What an earlier config made in the results folder, which would otherwise pass for this one's."""

import re
from collections.abc import Iterator
from pathlib import Path

from crabstock.config.variants import BASE
from crabstock.workflow.plan import Plan
from crabstock.workflow.receipts import read_receipt

WITHOUT_A_STAGE = (
    "companions/catch_curve/*.csv",
    "models/base/areas.csv",
    "models/base/maturing.csv",
)
"""Results that a stage writes under some configs and not under others."""
RELEASE_2_WARNINGS = "inputs/confidential/warnings/*.json"


def leftovers(plan: Plan) -> list[str]:
    """The receipts of jobs that have left the plan, and their files."""
    tasks = [task for model in plan.variants for task in plan.tasks(model)]
    kept = {file for task in tasks for file in (plan.receipt(task), *plan.outputs(task).values())}
    kept = {file.casefold() for file in kept}  # A disk may ignore case.
    found = set(_without_receipts(plan))
    for receipt in _matching(plan, "steps/*.json", "models/*/steps/*.json"):
        stage = plan.stages.get(Path(receipt).name.partition(".")[0])
        if receipt.casefold() not in kept and not (stage and not stage.targets):
            found |= {receipt, *map(plan.place, read_receipt(receipt).get("outputs", ()))}
    left = [file for file in found if file.casefold() not in kept and Path(file).exists()]
    # A config may take an earlier result as an input.
    inputs = (
        file for own in plan.variants.values() for name in own.sources for file in own.files(name)
    )
    given = {Path(file).resolve() for file in inputs} if left else set()
    return sorted(file for file in left if Path(file).resolve() not in given)


def _without_receipts(plan: Plan) -> Iterator[str]:
    """A killed job leaves none, and nor did releases 1 and 2. So these go by their names."""
    stages = [stage for stage in plan.stages.values() if stage.targets]
    patterns = {RELEASE_2_WARNINGS, *WITHOUT_A_STAGE}
    marks = _matching(plan, *(f"models/*/{name}" for name in ("steps", "fit.json", "status.json")))
    models = {Path(mark).parent.name for mark in marks} - {BASE}
    for stage in stages:
        for file in (re.sub(r"\{\w+\}", "*", file) for file in stage.writes.values()):
            patterns.add(file)
            if stage.for_variants:
                own = file.removeprefix(f"models/{BASE}/")
                patterns |= {f"models/{model}/{own}" for model in models}
    patterns |= {f"models/{model}/{RELEASE_2_WARNINGS}" for model in models}
    yield from _matching(plan, *patterns)


def _matching(plan: Plan, *patterns: str) -> Iterator[str]:
    results = Path(plan.results)
    for pattern in patterns:
        yield from (
            map(Path.as_posix, results.glob(pattern)) if "*" in pattern else [plan.place(pattern)]
        )
