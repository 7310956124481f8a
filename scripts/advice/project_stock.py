"""Project each harvest option, and work out its risks."""

from crabstock.advice.decision_table import decision_tables
from crabstock.advice.settings import ProjectionSettings
from crabstock.estimation.stored import stored_history
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ProjectionSettings, job: Job) -> None:
    history = stored_history(config, job.inputs)
    f_target = read_result(job.inputs["draws"])["f_target"].to_numpy()
    for name, table in decision_tables(history, f_target, config)._asdict().items():
        write_table(table, job.outputs[name])
