"""Reconstruct the monthly recreational harvest from occasional surveys."""

from crabstock.preparation.surveys.recreational import reconstruct_harvest
from crabstock.preparation.surveys.settings import RecreationalSettings
from crabstock.tables.layouts import RECREATIONAL
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: RecreationalSettings, job: Job) -> None:
    result = reconstruct_harvest(
        read_table(config.data.recreational, RECREATIONAL),
        read_result(job.inputs["catch_rates"]),
        read_result(job.inputs["commercial"]),
        config.recreational,
        config.years,
    )
    write_table(result.monthly, job.outputs["monthly"])
    write_table(result.annual, job.outputs["annual"])
    write_table(result.surveys, job.outputs["surveys"])
    write_table(result.audit, job.outputs["audit"])
