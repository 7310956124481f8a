"""A scenario's status and reference points, with intervals if it was sampled."""

from typing import Any

from crabstock.advice import reference_points as points
from crabstock.errors import InputError
from crabstock.estimation.stored import stored_history
from crabstock.tables.write import read_json, write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    fit = read_json(snakemake.input.fit)
    # With R0 on a bound the data have not settled the stock's size, so tonnages mean nothing.
    if not fit["converged"] or "gamma" in fit["on_bound"]:
        raise InputError(" ".join(fit["problems"]))
    history = stored_history(config, dict(snakemake.input.items()))
    by_draw = points.reference_points(history, config.reference_points)
    write_table(points.summary_table(by_draw), snakemake.output.reference_points)
    write_json(points.status_summary(by_draw, config.reference_points), snakemake.output.status)
