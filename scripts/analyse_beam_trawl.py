"""Turn survey tows into an abundance index and size compositions."""

from typing import Any

from crabstock.preparation.beam_trawl import analyse_survey
from crabstock.tables.layouts import BEAM_TRAWL, BEAM_TRAWL_CRABS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.data.beam_trawl and config.data.beam_trawl_crabs and config.beam_trawl
    result = analyse_survey(
        read_table(config.data.beam_trawl, BEAM_TRAWL),
        read_table(config.data.beam_trawl_crabs, BEAM_TRAWL_CRABS),
        config.beam_trawl,
        config.indices,
        config.years,
        config.sizes,
    )
    write_table(result.indices, snakemake.output.indices)
    write_table(result.sizes, snakemake.output.sizes)
    write_table(result.summary, snakemake.output.summary)
    write_table(result.audit, snakemake.output.audit)
