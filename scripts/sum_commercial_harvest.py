"""Sum every commercial landing by month, fleet and sector."""

from typing import Any

from crabstock.log import logger
from crabstock.preparation.logbook_harvest import commercial_harvest
from crabstock.tables.layouts import REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.logbook
    regions = read_table(config.data.regions, REGIONS) if config.data.regions else None
    rows = read_result(snakemake.input.rows)
    result = commercial_harvest(rows, regions, config.years, config.logbook)
    for warning in result.notes["warnings"]:
        logger.warning("%s", warning)
    write_table(result.harvest, snakemake.output.harvest)
    write_table(result.boats, snakemake.output.boats)
    write_table(result.audit, snakemake.output.audit)
    write_json(result.notes, snakemake.output.notes)
