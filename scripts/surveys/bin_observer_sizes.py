"""Turn observers' tallies into size compositions and, if asked, an index."""

from crabstock.preparation.surveys.audit import SurveyAudit
from crabstock.preparation.surveys.observers import observer_indices, observer_sizes, used_tallies
from crabstock.preparation.surveys.settings import ObserverSettings
from crabstock.tables.layouts import OBSERVERS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: ObserverSettings, job: Job) -> None:
    audit = SurveyAudit()
    tallies = read_table(config.data.observers, OBSERVERS)
    tallies = used_tallies(tallies, config.observers, config.years, audit)
    write_table(observer_sizes(tallies, config.observers, config.sizes), job.outputs["sizes"])
    write_table(observer_indices(tallies, config.observers), job.outputs["indices"])
    write_table(audit.table(), job.outputs["audit"])
