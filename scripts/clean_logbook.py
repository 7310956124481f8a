"""Select the pot days behind catch rates, and account for every other logbook row."""

from typing import Any

from crabstock.log import logger
from crabstock.preparation.logbook_cleaning import clean_logbook
from crabstock.tables.layouts import REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    # The stage declares single keys, so a section that is null arrives with None in each.
    assert config.logbook and config.targeting and config.catch_rates
    rates = config.catch_rates
    result = clean_logbook(
        read_result(snakemake.input.rows),
        read_table(config.data.regions, REGIONS) if config.data.regions else None,
        config.years,
        config.logbook,
        cutoff=config.targeting.cutoff,
        other_weight=config.targeting.other_species_weight,
        terms=[*(rates.extra_fixed_terms or []), *(rates.extra_random_terms or [])],
    )
    for warning in result.notes["warnings"]:
        logger.warning("%s", warning)
    write_table(result.audit, snakemake.output.audit)
    write_json(result.notes, snakemake.output.notes)
    write_table(result.days, snakemake.output.days)
    write_table(result.records, snakemake.output.records)
    write_table(result.dropped, snakemake.output.dropped)
