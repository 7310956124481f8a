"""Fit one step of the bridge, unless it changes nothing."""

from pathlib import Path

from crabstock.bridge.refit import remembered_fit
from crabstock.bridge.steps import Step
from crabstock.bridge.tables import are_alike, mixed, read_tables
from crabstock.config.settings import NoSettings
from crabstock.config.stock import Years
from crabstock.tables.write import write_json
from crabstock.workflow.job import Job


def run(config: NoSettings, job: Job) -> None:
    *earlier, step = (Step(*own) for own in job.details["steps"])
    sources = read_tables(job.inputs, "before"), read_tables(job.inputs, "after")
    spans = [Years(**years) for years in job.details["years"]]
    *then, tables = (mixed(s, *sources, spans[0], spans[-1]) for s in (*earlier, step))
    outcome = {}
    if not (earlier and earlier[0].settings == step.settings and are_alike(then[0], tables)):
        outcome = {"step": step.label, "fishing_year": step.settings["years"]["last"]}
        outcome |= remembered_fit(
            step.settings, tables, job.details["code"], Path(job.details["memo"])
        )
    write_json(outcome, job.outputs["outcome"])
