"""Turn survey tows into an abundance index and size compositions."""

from crabstock.preparation.surveys.beam_trawl import analyse_survey
from crabstock.preparation.surveys.settings import TrawlSettings
from crabstock.tables.layouts import BEAM_TRAWL, BEAM_TRAWL_CRABS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: TrawlSettings, job: Job) -> None:
    result = analyse_survey(
        read_table(config.data.beam_trawl, BEAM_TRAWL),
        read_table(config.data.beam_trawl_crabs, BEAM_TRAWL_CRABS),
        config.beam_trawl,
        config.indices,
        config.years,
        config.sizes,
    )
    write_table(result.indices, job.outputs["indices"])
    write_table(result.sizes, job.outputs["sizes"])
    write_table(result.summary, job.outputs["summary"])
    write_table(result.audit, job.outputs["audit"])
