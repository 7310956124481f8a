"""The delay-difference reconstruction and its closure projections."""

from typing import Any

from crabstock.companions.delay_difference_results import analyse
from crabstock.log import logger
from crabstock.tables.layouts import CATCH_EFFORT
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.delay_difference and config.data.catch_effort
    rows = read_table(config.data.catch_effort, CATCH_EFFORT)
    tables, summary = analyse(rows, config.delay_difference)
    for name, table in tables.items():
        write_table(table, snakemake.output[name])
    write_json(summary, snakemake.output.summary)
    for sentence in summary["problems"]:
        logger.warning("%s", sentence)
