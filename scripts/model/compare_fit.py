"""Set the best fit beside another program's fit of the same model."""

from pathlib import Path

from crabstock.config.settings import Dated
from crabstock.estimation.side_by_side import differences, in_words, side_by_side
from crabstock.findings import note
from crabstock.log import announce
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: Dated, job: Job) -> None:
    table = side_by_side({name: read_result(file) for name, file in job.inputs.items()})
    write_table(table, job.outputs["side_by_side"])
    note(*differences(table, config.years.last))
    for line in in_words(table):
        announce(line)
    name = Path(job.outputs["side_by_side"]).name
    announce(f"  {name} has each year, the shared parameters and the fit to each source.")
