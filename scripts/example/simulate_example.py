"""Simulate the example fishery's raw files from a known stock."""

from crabstock.config.settings import ModelSettings
from crabstock.example.settings import ExampleSettings
from crabstock.example.simulate import simulate_files
from crabstock.example.truth import true_stock
from crabstock.log import progress
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ExampleSettings, job: Job) -> None:
    stock = ModelSettings.model_validate(job.details["stock"])
    truth = true_stock(
        stock, read_result(job.inputs["parameters"]), read_result(job.inputs["harvest"])
    )
    sexes = stock.biology.sex_names
    files = simulate_files(truth, stock.sizes, sexes, config.seed, config.example.scale)
    for name, table in files.items():
        write_table(table, job.outputs[name])
    progress(f"Simulated {len(files['logbook']):,} logbook rows. None of the example is real data.")
