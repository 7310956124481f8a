"""Refit with free starting numbers, to test the start at equilibrium."""

from typing import Any

from crabstock.diagnostics.starting_state import freed_start
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_json
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    problem = Problem(config, ModelTables.read(dict(snakemake.input.items())))
    best = best_values(problem.model, read_result(snakemake.input.parameters))
    write_json(freed_start(problem, best), snakemake.output.start)
