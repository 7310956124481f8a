"""Project each harvest option, and work out its risks."""

from crabstock.advice.decision_table import decision_tables
from crabstock.advice.pooling import Member
from crabstock.advice.settings import ProjectionSettings
from crabstock.advice.unit_doubts import of_future_harvests
from crabstock.estimation.stored import stored_history
from crabstock.findings import note
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ProjectionSettings, job: Job) -> None:
    history = stored_history(config, job.inputs)
    usual_t = history.first().annual()["harvest_t"].mean()
    note(*of_future_harvests(config.projections, usual_t))
    f_target = read_result(job.inputs["draws"])["f_target"].to_numpy()
    base = Member(history, config.reference_points, f_target)
    for name, table in decision_tables([base], config)._asdict().items():
        write_table(table, job.outputs[name])
