"""Pool the chains, run them on while that would meet the thresholds, and check that they agree."""

import pandas as pd

from crabstock.estimation.convergence import (
    SAMPLER_COLUMNS,
    is_worth_running_on,
    mcmc_summary,
    parameter_summary,
    pool_chains,
)
from crabstock.estimation.settings import PoolSettings
from crabstock.findings import note
from crabstock.log import progress
from crabstock.seeds import random_stream
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: PoolSettings, job: Job) -> None:
    chains, sampler = [read_result(file) for file in job.inputs["chains"]], None
    parameters = parameter_summary(pooled := pool_chains(chains))
    for runs in range(1, config.mcmc.max_runs):
        if not is_worth_running_on(parameters, config.mcmc, runs):
            break
        from crabstock.estimation.stored_chains import chain_sampler  # It loads the kernel.

        progress("The pooled draws tell too little, so every chain runs on")
        once = config.mcmc.model_copy(update={"min_ess_bulk": 0})
        sampler = sampler or chain_sampler(config.model_copy(update={"mcmc": once}), job.inputs)
        more = [sampler(random_stream(config.seed, "chain", n, runs)) for n in range(len(chains))]
        chains = [pd.concat(parts, ignore_index=True) for parts in zip(chains, more, strict=True)]
        parameters = parameter_summary(pooled := pool_chains(chains))
    summary = mcmc_summary(pooled, parameters, config.mcmc)
    write_table(pooled.drop(columns=SAMPLER_COLUMNS), job.outputs["posterior"])
    write_table(parameters, job.outputs["parameters"])
    write_json(summary, job.outputs["mcmc"])
    note(*summary["problems"])
