"""The delay-difference reconstruction and its closure projections."""

from crabstock.companions.delay_difference_results import analyse
from crabstock.companions.settings import BiomassSettings
from crabstock.findings import note
from crabstock.tables.layouts import CATCH_EFFORT
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: BiomassSettings, job: Job) -> None:
    rows = read_table(config.data.catch_effort, CATCH_EFFORT)
    tables, summary = analyse(rows, config.delay_difference)
    for name, table in tables.items():
        write_table(table, job.outputs[name])
    write_json(summary, job.outputs["summary"])
    note(*summary["problems"])
