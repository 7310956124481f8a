"""Find the best fit from generic starting values."""

from crabstock.config.settings import HistorySettings
from crabstock.estimation import fit_tables
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import assessed_history
from crabstock.findings import BASE, note
from crabstock.log import announce, progress
from crabstock.population import schedules
from crabstock.population.varying_table import varying_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: HistorySettings, job: Job) -> None:
    problem = Problem(config, ModelTables.read(job.inputs))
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
        "cohort_sizes": schedules.cohort_table(model, run),
        "numbers_at_size": schedules.numbers_table(model, run),
        "recruitment_season": schedules.season_table(model, run),
        "curves": schedules.period_table(model, run),
        "catchability": fit_tables.catchability_table(fit),
        "varying": varying_table(model, fit.values[None]).iloc[:, :4],
        "catches": fit_tables.catch_table(history),
    }
    for name, table in tables.items():
        write_table(table, job.outputs[name])
    summary = fit_summary(
        fit, history, refits=not job.wildcards.get("model", BASE).startswith("peel_")
    )
    note(*summary["problems"])
    if job.wildcards.get("model", BASE) == BASE:  # A variant's would repeat the base's.
        summary["problems"] += dict.fromkeys(finding.sentence() for finding in job.findings)
    write_json(summary, job.outputs["fit"])
    state = "converged" if summary["converged"] else "did not converge"
    announce(
        f"The best fit {state}, at an objective of {summary['objective']:,.2f}. Its last "
        f"exploitable biomass is {history.exploitable_ratio[0, -1]:.0%} of unfished."
    )
