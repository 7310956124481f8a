"""Estimate the pots in use by region and year."""

from crabstock.findings import Kind, warn
from crabstock.preparation.catch_rates.pot_offset import pots_by_year, usable_counts
from crabstock.preparation.catch_rates.settings import PotSettings
from crabstock.tables.layouts import POT_COUNTS, REGIONS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: PotSettings, job: Job) -> None:
    regions = sorted(read_table(config.data.regions, REGIONS)["region"].unique())
    table = read_table(config.data.pot_counts, POT_COUNTS) if config.data.pot_counts else None
    counts, tally = usable_counts(table, regions, config.years)
    if tally["outside_regions"]:
        warn(
            Kind.LEFT_OUT,
            "Pot counts left out because data.regions lacks their region: "
            f"{tally['outside_regions']}. Check its spelling.",
            "pot_counts",
        )
    write_table(pots_by_year(counts, regions, config.years, config.pot_offset), job.outputs["pots"])
    write_json(tally, job.outputs["notes"])
