"""Count a peel as failed unless its fit converged."""

from crabstock.config.settings import NoSettings
from crabstock.errors import InputError
from crabstock.tables.write import read_json
from crabstock.workflow.job import Job


def run(config: NoSettings, job: Job) -> None:
    fit = read_json(job.inputs["fit"])
    if not fit["converged"]:
        raise InputError(" ".join(fit["problems"]))
