"""Sum every commercial landing by month, fleet and sector."""

from crabstock.findings import note
from crabstock.preparation.logbook.harvest import commercial_harvest
from crabstock.preparation.logbook.settings import LandingsSettings
from crabstock.tables.layouts import OTHER_HARVEST, REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: LandingsSettings, job: Job) -> None:
    regions = read_table(config.data.regions, REGIONS) if config.data.regions else None
    rows = read_result(job.inputs["rows"])
    other = (source := config.data.other_harvest) and read_table(source, OTHER_HARVEST)
    result = commercial_harvest(rows, regions, config.years, config.logbook, other)
    note(*result.notes["warnings"])
    write_table(result.harvest, job.outputs["harvest"])
    write_table(result.boats, job.outputs["boats"])
    write_table(result.grids, job.outputs["grids"])
    write_table(result.audit, job.outputs["audit"])
    write_table(result.by_year, job.outputs["by_year"])
    write_json(result.notes, job.outputs["notes"])
