"""Find the intervals of the parameters that change over time."""

from crabstock.config.settings import ModelSettings
from crabstock.estimation.problem import ModelTables
from crabstock.estimation.stored import best_and_draws
from crabstock.population.varying_table import varying_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job

DRAWS = 1000


def run(config: ModelSettings, job: Job) -> None:
    model = ModelTables.read(job.inputs).population(config)
    best, draws = (read_result(job.inputs[name]) for name in ("parameters", "posterior"))
    values = best_and_draws(model, best, draws, DRAWS)
    write_table(varying_table(model, values), job.outputs["bands"])
