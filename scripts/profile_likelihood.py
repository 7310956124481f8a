"""Profile the likelihood over one parameter."""

from typing import Any

from crabstock.diagnostics.profiles import profile
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.log import progress
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    problem = Problem(config, ModelTables.read(dict(snakemake.input.items())))
    name, points = snakemake.wildcards.parameter, config.diagnostics.profile_points
    parameters = read_result(snakemake.input.parameters)
    error = parameters.set_index("parameter")["standard_error"].get(name, float("nan"))
    progress(f"Refitting at {points} values")
    best = best_values(problem.model, parameters)
    write_table(profile(problem, best, name, error, points), snakemake.output.profile)
