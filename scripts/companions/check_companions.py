"""Check the companions' tables and the settings that refer to them."""

from pathlib import Path

from crabstock.companions.checks import companion_problems
from crabstock.companions.settings import CompanionSettings
from crabstock.errors import InputError
from crabstock.log import announce
from crabstock.tables.problems import counted
from crabstock.workflow.job import Job


def run(config: CompanionSettings, job: Job) -> None:
    sources = [name for name, source in config.data if source is not None]
    if problems := companion_problems(config, sources):
        raise InputError(*problems)
    verdict = f"No problems in {counted(len(sources), 'table')}: {', '.join(sources)}."
    Path(job.outputs["passed"]).write_text(f"{verdict}\n", encoding="utf-8")
    announce(verdict)
