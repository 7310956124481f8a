"""Run one MCMC chain."""

from crabstock.estimation.chains import run_chain
from crabstock.estimation.metropolis import sample_metropolis
from crabstock.estimation.posterior import chain_table, whitened_posterior
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.settings import ChainSettings
from crabstock.estimation.stored import best_values
from crabstock.seeds import random_stream
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ChainSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    best = best_values(problem.model, read_result(job.inputs["parameters"]))
    density = whitened_posterior(problem, best)
    rng = random_stream(config.seed, "chain", job.wildcards["chain"])
    if config.mcmc.sampler == "nuts":
        from crabstock.estimation.nuts import sample_nuts  # nutpie takes seconds to import.

        chain = run_chain(sample_nuts, density, config.mcmc, rng)
    else:
        chain = run_chain(sample_metropolis, density, config.mcmc, rng)
    write_table(chain_table(problem, density, chain), job.outputs["chain"])
