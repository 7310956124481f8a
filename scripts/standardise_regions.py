"""Refit the catch-rate model to each region alone. Only the report reads the results."""

from typing import Any

from crabstock.log import logger
from crabstock.preparation.catch_rate_model import model_frame
from crabstock.preparation.catch_rate_series import ANNUAL_COLUMNS, MONTHLY_COLUMNS
from crabstock.preparation.catch_rates import stacked, standardise_regions
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.catch_rates
    pots = read_result(snakemake.input.pots[0]) if snakemake.input.pots else None
    frame = model_frame(read_result(snakemake.input.records), pots, config.catch_rates)
    fits, problems = standardise_regions(frame, config.years, config.catch_rates)
    for problem in problems:
        logger.warning("%s", problem)
    annual = {region: result.annual for region, result in fits.items()}
    monthly = {region: result.monthly for region, result in fits.items()}
    write_table(stacked(annual, "region", ANNUAL_COLUMNS), snakemake.output.annual)
    write_table(stacked(monthly, "region", MONTHLY_COLUMNS), snakemake.output.monthly)
    write_json({"warnings": problems}, snakemake.output.notes)
