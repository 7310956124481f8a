"""Set the tags, moults and specimens beside the best fit's growth."""

from crabstock.config.settings import ModelSettings
from crabstock.estimation.growth_results import fitted_curve_table, moult_fit_table, tag_fit_table
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ModelSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    best = best_values(problem.model, read_result(job.inputs["parameters"]))
    write_table(tag_fit_table(problem, best), job.outputs["tag_fit"])
    write_table(moult_fit_table(problem, best), job.outputs["moult_fit"])
    write_table(fitted_curve_table(problem), job.outputs["fitted_curves"])
