"""Run one MCMC chain."""

from typing import Any

from crabstock.estimation.chains import run_chain
from crabstock.estimation.metropolis import sample_metropolis
from crabstock.estimation.posterior import chain_table, whitened_posterior
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_values
from crabstock.seeds import random_stream
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    problem = Problem(config, ModelTables.read(dict(snakemake.input.items())))
    best = best_values(problem.model, read_result(snakemake.input.parameters))
    density = whitened_posterior(problem, best)
    rng = random_stream(config.seed, "chain", snakemake.wildcards.chain)
    if config.mcmc.sampler == "nuts":
        from crabstock.estimation.nuts import sample_nuts  # nutpie takes seconds to import.

        chain = run_chain(sample_nuts, density, config.mcmc, rng)
    else:
        chain = run_chain(sample_metropolis, density, config.mcmc, rng)
    write_table(chain_table(problem, density, chain), snakemake.output.chain)
