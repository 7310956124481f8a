"""Simulate the example fishery's raw files from a known stock."""

from typing import Any

from crabstock.example.simulate import simulate_files
from crabstock.example.truth import true_stock
from crabstock.log import progress
from crabstock.tables.write import write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.example is not None
    files = simulate_files(
        true_stock(config),
        config.sizes,
        config.biology.sex_names,
        config.seed,
        config.example.scale,
    )
    for name, table in files.items():
        write_table(table, snakemake.output[name])
    progress(f"Simulated {len(files['logbook']):,} logbook rows. None of the example is real data.")
