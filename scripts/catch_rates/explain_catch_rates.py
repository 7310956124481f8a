"""Build the catch-rate model up term by term. Only the report reads the results."""

from crabstock.preparation.catch_rates.influence import influence, steps
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.catch_rates.settings import RateSettings
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: RateSettings, job: Job) -> None:
    pots = read_result(job.inputs["pots"][0]) if job.inputs["pots"] else None
    frame = model_frame(read_result(job.inputs["records"]), pots, config.catch_rates)
    series, fit = steps(frame, config.years, config.catch_rates)
    write_table(series, job.outputs["steps"])
    write_table(influence(fit, frame), job.outputs["influence"])
