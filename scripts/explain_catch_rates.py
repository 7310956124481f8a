"""Build the catch-rate model up term by term. Only the report reads the results."""

from typing import Any

from crabstock.preparation.catch_rate_influence import influence, steps
from crabstock.preparation.catch_rate_model import model_frame
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.catch_rates
    pots = read_result(snakemake.input.pots[0]) if snakemake.input.pots else None
    frame = model_frame(read_result(snakemake.input.records), pots, config.catch_rates)
    series, fit = steps(frame, config.years, config.catch_rates)
    write_table(series, snakemake.output.steps)
    write_table(influence(fit, frame), snakemake.output.influence)
