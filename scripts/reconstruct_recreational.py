"""Reconstruct the monthly recreational harvest from occasional surveys."""

from typing import Any

from crabstock.preparation.recreational import reconstruct_harvest
from crabstock.tables.layouts import RECREATIONAL
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.data.recreational and config.recreational
    result = reconstruct_harvest(
        read_table(config.data.recreational, RECREATIONAL),
        read_result(snakemake.input.catch_rates),
        read_result(snakemake.input.commercial),
        config.recreational,
        config.years,
    )
    write_table(result.monthly, snakemake.output.monthly)
    write_table(result.annual, snakemake.output.annual)
    write_table(result.surveys, snakemake.output.surveys)
    write_table(result.audit, snakemake.output.audit)
