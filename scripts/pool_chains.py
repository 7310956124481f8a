"""Pool the chains, and check that they agree."""

from typing import Any

from crabstock.estimation.convergence import (
    SAMPLER_COLUMNS,
    mcmc_summary,
    parameter_summary,
    pool_chains,
)
from crabstock.log import logger
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    pooled = pool_chains([read_result(file) for file in snakemake.input.chains])
    parameters = parameter_summary(pooled)
    summary = mcmc_summary(pooled, parameters, config.mcmc)
    write_table(pooled.drop(columns=SAMPLER_COLUMNS), snakemake.output.posterior)
    write_table(parameters, snakemake.output.parameters)
    write_json(summary, snakemake.output.mcmc)
    for sentence in summary["problems"]:
        logger.warning("%s", sentence)
