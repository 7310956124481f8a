"""Confirm that a scenario or peel has written a file that was asked for by name."""

from crabstock.config.settings import NoSettings
from crabstock.errors import InputError
from crabstock.workflow.job import Job
from crabstock.workflow.receipts import read_receipt


def run(config: NoSettings, job: Job) -> None:
    if reason := read_receipt(job.details["receipt"])["failure"]:
        name = job.wildcards["model"]
        raise InputError(f"There is no {job.inputs['file']}, because {name} failed. {reason}")
