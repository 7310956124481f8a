"""Refit with free starting numbers, to test the start at equilibrium."""

from crabstock.config.settings import ModelSettings
from crabstock.diagnostics.starting_state import freed_start
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_json
from crabstock.workflow.job import Job


def run(config: ModelSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    best = best_values(problem.model, read_result(job.inputs["parameters"]))
    write_json(freed_start(problem, best), job.outputs["start"])
