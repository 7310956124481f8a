"""Find the best fit from generic starting values."""

from typing import Any

from crabstock.estimation import fit_tables
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import assessed_history
from crabstock.log import logger, progress
from crabstock.population import schedules
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    problem = Problem(config, ModelTables.read(dict(snakemake.input.items())))
    progress(f"Fitting {len(problem.space.names)} parameters")
    fit, model = best_fit(problem), problem.model
    history, run = assessed_history(model, fit.values, config), model.run(fit.values)
    tables = {
        "parameters": fit_tables.parameter_table(fit),
        "trajectory": fit_tables.trajectory_table(history),
        "monthly": fit_tables.monthly_table(history),
        "index_fit": fit_tables.index_fit_table(fit),
        "size_fit": fit_tables.size_fit_table(fit),
        "selectivity": schedules.selectivity_table(model, run),
        "growth": schedules.growth_table(model, run),
        "recruitment_season": schedules.season_table(model, run),
        "curves": schedules.period_table(model, run),
        "catchability": fit_tables.catchability_table(fit),
        "catches": fit_tables.catch_table(history),
    }
    for name, table in tables.items():
        write_table(table, snakemake.output[name])
    summary = fit_summary(fit, history)
    write_json(summary, snakemake.output.fit)
    for sentence in summary["problems"]:
        logger.warning("%s", sentence)
