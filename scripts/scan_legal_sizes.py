"""Work out catch and effort under other legal sizes."""

from typing import Any

from crabstock.advice.legal_size import legal_size_activity
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    tables = ModelTables.read(dict(snakemake.input.items()))
    values = best_values(Problem(config, tables).model, read_result(snakemake.input.parameters))
    write_table(legal_size_activity(config, tables, values), snakemake.output.activity)
