"""Refit the catch-rate model to each region alone. Only the report reads the results."""

from crabstock.findings import Kind
from crabstock.log import logger
from crabstock.preparation.catch_rates.doubts import series_doubts
from crabstock.preparation.catch_rates.model import read_frame
from crabstock.preparation.catch_rates.series import ANNUAL_COLUMNS, MONTHLY_COLUMNS
from crabstock.preparation.catch_rates.settings import RateSettings
from crabstock.preparation.catch_rates.standardise import stacked, standardise_regions
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: RateSettings, job: Job) -> None:
    frame = read_frame(config, job.inputs)
    fits, problems = standardise_regions(frame, config.years, config.catch_rates)
    if config.catch_rates.scale == "cube_root" and frame["region"].nunique() > 1:
        for region, result in fits.items():
            own = frame[frame["region"] == region]
            doubts = series_doubts(result, own, config.years, config.catch_rates, region)
            problems += [doubt.text for doubt in doubts if doubt.kind == Kind.CUBE_ROOT]
    for problem in problems:
        logger.info("%s", problem)  # The report says so beside the other regions.
    annual = {region: result.annual for region, result in fits.items()}
    monthly = {region: result.monthly for region, result in fits.items()}
    write_table(stacked(annual, "region", ANNUAL_COLUMNS), job.outputs["annual"])
    write_table(stacked(monthly, "region", MONTHLY_COLUMNS), job.outputs["monthly"])
    write_json({"warnings": problems}, job.outputs["notes"])
