"""Simulate and assess one batch of the self-test's data sets."""

from typing import Any

from crabstock.diagnostics.self_test import refits
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.diagnostic_jobs import batch_numbers
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    problem = Problem(config, ModelTables.read(dict(snakemake.input.items())))
    truth = best_values(problem.model, read_result(snakemake.input.parameters))
    numbers = batch_numbers(int(snakemake.wildcards.batch), config.self_test.data_sets)
    write_table(refits(problem, truth, numbers), snakemake.output.refits)
