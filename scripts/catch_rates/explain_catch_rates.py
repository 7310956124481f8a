"""Build the catch-rate model up term by term. Only the report reads the results."""

from crabstock.preparation.catch_rates.influence import influence, steps
from crabstock.preparation.catch_rates.model import read_frame
from crabstock.preparation.catch_rates.settings import RateSettings
from crabstock.preparation.catch_rates.standardise import refusing
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: RateSettings, job: Job) -> None:
    frame = read_frame(config, job.inputs)
    with refusing("the whole fishery"):
        series, fit = steps(frame, config.years, config.catch_rates)
    write_table(series, job.outputs["steps"])
    write_table(influence(fit, frame), job.outputs["influence"])
