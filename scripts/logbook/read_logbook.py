"""Read the logbook once, for every later stage and variant."""

from crabstock.log import progress
from crabstock.preparation.logbook.rows import canonical_rows, logbook_layout
from crabstock.preparation.logbook.settings import ReadingSettings
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: ReadingSettings, job: Job) -> None:
    table = read_table(config.data.logbook, logbook_layout(config.logbook.extra_columns))
    write_table(canonical_rows(table), job.outputs["rows"])
    progress(f"Read {len(table):,} logbook rows.")
