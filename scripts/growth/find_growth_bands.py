"""Find the intervals of estimated growth, moulting and maturity."""

from crabstock.config.settings import ModelSettings
from crabstock.estimation.growth_results import growth_bands
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_and_draws
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job

DRAWS = 400


def run(config: ModelSettings, job: Job) -> None:
    model = Problem(config, ModelTables.read(job.inputs)).model
    best, draws = (read_result(job.inputs[name]) for name in ("parameters", "posterior"))
    write_table(
        growth_bands(model, best_and_draws(model, best, draws, DRAWS)), job.outputs["bands"]
    )
