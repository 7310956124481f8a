"""Set the retrospective peels beside the base, and hindcast the indices from each."""

from crabstock.config.settings import HistorySettings
from crabstock.diagnostics.retrospective import retrospective
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: HistorySettings, job: Job) -> None:
    files: dict[int, dict[str, str]] = {}
    for key, file in job.inputs.items():
        if key.startswith("peel_"):
            _, years, name = key.split("_", 2)
            files.setdefault(int(years), {})[name] = file
    for name, table in vars(retrospective(config, files.pop(0), files)).items():
        write_table(table, job.outputs[name])
