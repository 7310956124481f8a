"""Turn observers' tallies into size compositions and, if asked, an index."""

from typing import Any

from crabstock.preparation.observers import observer_indices, observer_sizes, used_tallies
from crabstock.preparation.survey_audit import SurveyAudit
from crabstock.tables.layouts import OBSERVERS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.data.observers and config.observers
    audit = SurveyAudit()
    tallies = read_table(config.data.observers, OBSERVERS)
    tallies = used_tallies(tallies, config.observers, config.years, audit)
    write_table(observer_sizes(tallies, config.observers, config.sizes), snakemake.output.sizes)
    write_table(observer_indices(tallies, config.observers), snakemake.output.indices)
    write_table(audit.table(), snakemake.output.audit)
