"""Work out catch and effort under other legal sizes."""

from crabstock.advice.legal_size import legal_size_activity
from crabstock.advice.settings import LegalSizeSettings
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: LegalSizeSettings, job: Job) -> None:
    tables = ModelTables.read(job.inputs)
    values = best_values(Problem(config, tables).model, read_result(job.inputs["parameters"]))
    write_table(legal_size_activity(config, tables, values), job.outputs["activity"])
