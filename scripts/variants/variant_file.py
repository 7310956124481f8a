"""Confirm that a scenario or peel has written a file that was asked for by name."""

from pathlib import Path

from crabstock.config.settings import NoSettings
from crabstock.errors import InputError
from crabstock.failure import failure_in
from crabstock.workflow.job import Job


def run(config: NoSettings, job: Job) -> None:
    outcome, file = job.inputs["outcome"], job.outputs["file"]
    if reason := failure_in(outcome):
        raise InputError(f"There is no {file}, because {job.wildcards['model']} failed. {reason}")
    if not Path(file).is_file():
        raise InputError(f"{file} has been removed. Delete {outcome} to have it made again.")
