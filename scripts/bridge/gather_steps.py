"""Gather the steps of the bridge, and name what was revised."""

import pandas as pd

from crabstock.bridge import results
from crabstock.bridge.tables import read_tables, revisions
from crabstock.config.settings import NoSettings
from crabstock.config.stock import Years
from crabstock.findings import Kind, warn
from crabstock.log import announce
from crabstock.tables.write import read_json, write_table
from crabstock.workflow.job import Job


def run(config: NoSettings, job: Job) -> None:
    outcomes = list(filter(None, map(read_json, job.inputs["outcomes"])))
    table = results.step_table(outcomes)
    write_table(table, job.outputs["steps"])
    write_table(results.trajectories(outcomes), job.outputs["trajectories"])
    sources = read_tables(job.inputs, "before"), read_tables(job.inputs, "after")
    revised = revisions(*sources, *(Years(**years) for years in job.details["years"]))
    revised = (row for row in revised if row[0] in job.details["comparable"])
    columns = ["table", "series", "fishing_year"]
    write_table(pd.DataFrame(revised, columns=columns), job.outputs["revisions"])
    if failed := list(table.loc[~table["converged"], "step"]):
        text = f"Of the steps from last year's assessment, {len(failed)} could not be fitted"
        warn(Kind.FAILED_STEPS, f"{text}: {'; '.join(failed)}.")
    announce(results.in_words(table))
