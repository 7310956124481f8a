"""Profile the likelihood over one parameter."""

from crabstock.diagnostics.profiles import profile
from crabstock.diagnostics.settings import ProfileSettings
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.log import progress
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ProfileSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    name, points = job.wildcards["parameter"], config.diagnostics.profile_points
    parameters = read_result(job.inputs["parameters"])
    error = parameters.set_index("parameter")["standard_error"].get(name, float("nan"))
    progress(f"Refitting at {points} values")
    best = best_values(problem.model, parameters)
    write_table(profile(problem, best, name, error, points), job.outputs["profile"])
