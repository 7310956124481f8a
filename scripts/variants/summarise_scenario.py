"""A scenario's status and reference points, with intervals if it was sampled."""

from crabstock.advice import reference_points as points
from crabstock.config.settings import AdviceSettings
from crabstock.errors import InputError
from crabstock.estimation.stored import stored_history
from crabstock.tables.write import read_json, write_json, write_table
from crabstock.workflow.job import Job


def run(config: AdviceSettings, job: Job) -> None:
    fit = read_json(job.inputs["fit"])
    # With R0 on a bound, or too low to supply the harvest, tonnages mean nothing.
    if not fit["converged"] or "gamma" in fit["on_bound"] or fit["falls_short"]:
        raise InputError(" ".join(fit["problems"]))
    history = stored_history(config, job.inputs)
    by_draw = points.reference_points(history, config.reference_points)
    write_table(points.summary_table(by_draw), job.outputs["reference_points"])
    write_json(points.status_summary(by_draw, config.reference_points), job.outputs["status"])
