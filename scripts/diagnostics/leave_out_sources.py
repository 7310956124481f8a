"""Refit without each source of data in turn."""

from crabstock.config.settings import AdviceSettings
from crabstock.diagnostics.leave_out import left_out
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: AdviceSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    results, paths = left_out(
        problem, best_values(problem.model, read_result(job.inputs["parameters"]))
    )
    write_table(results, job.outputs["left_out"])
    write_table(paths, job.outputs["left_out_trajectories"])
