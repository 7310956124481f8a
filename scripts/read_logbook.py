"""Read the logbook once, for every later stage and variant."""

from typing import Any

from crabstock.log import progress
from crabstock.preparation.logbook_rows import canonical_rows, logbook_layout
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.data.logbook and config.logbook
    table = read_table(config.data.logbook, logbook_layout(config.logbook.extra_columns))
    write_table(canonical_rows(table), snakemake.output.rows)
    progress(f"Read {len(table):,} logbook rows.")
