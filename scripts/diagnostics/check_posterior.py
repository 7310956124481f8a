"""Posterior predictive checks, correlations, and each prior against its posterior."""

from crabstock.diagnostics.posterior_shape import correlations, prior_and_posterior
from crabstock.diagnostics.predictive import predictive_checks
from crabstock.diagnostics.settings import PredictiveSettings
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import best_and_draws
from crabstock.seeds import random_stream
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: PredictiveSettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
    parameters, posterior = map(read_result, (job.inputs["parameters"], job.inputs["posterior"]))
    draws = best_and_draws(
        problem.model, parameters, posterior, config.diagnostics.predictive_draws
    )
    predictive = predictive_checks(problem, draws[1:], random_stream(config.seed, "predictive"))
    tables = {
        "predictive_intervals": predictive.intervals,
        "predictive_p_values": predictive.p_values,
        "correlations": correlations(posterior),
        "priors": prior_and_posterior(problem, posterior, random_stream(config.seed, "priors")),
    }
    for name, table in tables.items():
        write_table(table, job.outputs[name])
