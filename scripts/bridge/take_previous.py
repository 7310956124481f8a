"""Copy what is needed of the earlier assessment, from its folder or its archive."""

from pathlib import Path

from crabstock.bridge.earlier import Earlier
from crabstock.config.settings import NoSettings
from crabstock.workflow.job import Job


def run(config: NoSettings, job: Job) -> None:
    earlier = Earlier(job.details["place"])
    for name, file in job.outputs.items():
        Path(file).write_bytes(earlier.read(name))
