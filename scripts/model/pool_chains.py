"""Pool the chains, and check that they agree."""

from crabstock.estimation.convergence import (
    SAMPLER_COLUMNS,
    mcmc_summary,
    parameter_summary,
    pool_chains,
)
from crabstock.estimation.settings import PoolSettings
from crabstock.log import logger
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: PoolSettings, job: Job) -> None:
    pooled = pool_chains([read_result(file) for file in job.inputs["chains"]])
    parameters = parameter_summary(pooled)
    summary = mcmc_summary(pooled, parameters, config.mcmc)
    write_table(pooled.drop(columns=SAMPLER_COLUMNS), job.outputs["posterior"])
    write_table(parameters, job.outputs["parameters"])
    write_json(summary, job.outputs["mcmc"])
    for sentence in summary["problems"]:
        logger.warning("%s", sentence)
