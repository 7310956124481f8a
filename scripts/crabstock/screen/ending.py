"""What a run says at its end: each warning once, the status and advice, and where the documents
are."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from crabstock.config.variants import BASE
from crabstock.findings import Finding
from crabstock.gathering import gather
from crabstock.screen.headlines import at_the_best_fit, headlines
from crabstock.workflow.hooks import ASIDE, DOCUMENTS, out_of_date
from crabstock.workflow.receipts import findings_in, read_receipt
from crabstock.workflow.run import Run


def ending(plan: Run, of_settings: Sequence[Finding], is_finished: bool) -> Iterator[str]:
    """From the receipts of all jobs behind the targets, whether or not they were rerun."""
    is_finished = is_finished and not plan.problem
    if is_finished:
        yield from _findings_and_results(plan, of_settings)
    elif not plan.as_found:  # No job was started.
        return
    for name, task in out_of_date(plan).items():
        target = next(iter(task.stage.targets), plan.place(name))
        again = "The same command" if task in plan.asked else f"The target `{target}`"
        yield f"{plan.place(name)} is out of date. {again} makes it again."
    if is_finished:
        yield from _places(plan)
    elif aside := sorted(file.name for file in Path(plan.place(ASIDE)).glob("*.*")):
        yield f"These are out of date, and were moved to {plan.place(ASIDE)}: {', '.join(aside)}."


def _findings_and_results(plan: Run, of_settings: Sequence[Finding]) -> Iterator[str]:
    tasks = sorted(plan.asked, key=lambda task: (task.model, task.name))
    has_summary = plan.writer("summary.json") in tasks
    best_fit = next((task for task in tasks if task.name == "summarise_best_fit"), None)
    receipts = {task: read_receipt(plan.receipt(task)) for task in tasks}
    found = gather([*of_settings, *findings_in(receipts.values())], plan.config)
    yield from (f"Warning: {found.sentence(one, private=True)}" for one in found.problems)
    if any(finding.name for finding in found.problems):
        yield "To accept a warning, add the name that ends it to accept_warnings in the config."
    if found.problems:
        yield ""
    if has_summary:
        yield from headlines(plan.config, json.loads(Path(plan.place("summary.json")).read_bytes()))
    else:
        said = {task: receipts[task].get("said", []) for task in tasks if task.model == BASE}
        # The checks' account of the columns is long, so it is for a run of the checks alone.
        later = [line for task in said if "check" not in task.stage.targets for line in said[task]]
        yield from later or (line for lines in said.values() for line in lines)
        if best_fit:
            file = plan.outputs(best_fit)["reference_points"]
            yield from at_the_best_fit(plan.config, file, plan.base.is_simulated)
    if count := len(found.problems):
        these = "the warning" if count == 1 else f"the {count} warnings"
        yield f"Read {these} above before using a number."


def _places(plan: Run) -> list[str]:
    made = {file for task in plan.asked for file in plan.outputs(task).values()}
    kinds = {"inputs/confidential/dropped_rows.csv": "Dropped rows"} | DOCUMENTS
    files = {plan.place(name): kind for name, kind in kinds.items() if kind}
    files |= {file: "Preview" for file in sorted(made) if file.startswith(plan.place("preview/"))}
    found = [f"{kind}: {file}" for file, kind in files.items() if file in made]
    return found or [f"Results: {plan.results}"]
