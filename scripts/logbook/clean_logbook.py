"""Select the pot days behind catch rates, and account for every other logbook row."""

from crabstock.findings import note
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.settings import CleaningSettings
from crabstock.tables.layouts import REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: CleaningSettings, job: Job) -> None:
    targeting = config.targeting
    result = clean_logbook(
        read_result(job.inputs["rows"]),
        read_table(config.data.regions, REGIONS) if config.data.regions else None,
        config.years,
        config.logbook,
        cutoff=targeting.cutoff if targeting else None,
        other_weight=targeting.other_species_weight if targeting else None,
        rates=config.catch_rates,
        has_pot_offset=config.pot_offset is not None,
    )
    note(*result.notes["warnings"])
    write_table(result.audit, job.outputs["audit"])
    write_table(result.by_year, job.outputs["by_year"])
    write_json(result.notes, job.outputs["notes"])
    write_table(result.days, job.outputs["days"])
    write_table(result.records, job.outputs["records"])
    write_table(result.dropped, job.outputs["dropped"])
