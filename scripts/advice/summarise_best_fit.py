"""The best fit's status and reference points, which need not wait for the posterior."""

from dataclasses import replace

from crabstock.advice import reference_points as points
from crabstock.config.settings import AdviceSettings
from crabstock.estimation.stored import stored_history
from crabstock.findings import BEST_FIT, note
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: AdviceSettings, job: Job) -> None:
    best = points.reference_points(stored_history(config, job.inputs), config.reference_points)
    write_table(points.summary_table(best), job.outputs["reference_points"])
    found = points.status_summary(best, config.reference_points)["problems"]
    note(*(replace(finding, subject=BEST_FIT) for finding in found))
