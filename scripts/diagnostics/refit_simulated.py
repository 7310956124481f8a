"""Simulate and assess one batch of the self-test's data sets."""

from crabstock.diagnostics.batches import batch_numbers
from crabstock.diagnostics.self_test import refits
from crabstock.diagnostics.settings import SelfTestSettings
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: SelfTestSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    truth = best_values(problem.model, read_result(job.inputs["parameters"]))
    numbers = batch_numbers(int(job.wildcards["batch"]), config.self_test.data_sets)
    write_table(refits(problem, truth, numbers), job.outputs["refits"])
