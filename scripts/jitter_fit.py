"""Refit from one batch of scattered starting values."""

from typing import Any

from crabstock.diagnostics.jitter import jittered_fits
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.log import progress
from crabstock.tables.write import write_table
from crabstock.workflow.diagnostic_jobs import batch_numbers
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    problem = Problem(config, ModelTables.read(dict(snakemake.input.items())))
    starts = batch_numbers(int(snakemake.wildcards.batch), config.diagnostics.jitter_starts)
    progress(f"Refitting from starts {starts[0]} to {starts[-1]}")
    write_table(jittered_fits(problem, starts), snakemake.output.fits)
