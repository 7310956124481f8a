"""Refit from one batch of scattered starting values."""

from crabstock.diagnostics.batches import batch_numbers
from crabstock.diagnostics.jitter import jittered_fits
from crabstock.diagnostics.settings import JitterSettings
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.log import progress
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: JitterSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    starts = batch_numbers(int(job.wildcards["batch"]), config.diagnostics.jitter_starts)
    progress(f"Refitting from starts {starts[0]} to {starts[-1]}")
    write_table(jittered_fits(problem, starts), job.outputs["fits"])
