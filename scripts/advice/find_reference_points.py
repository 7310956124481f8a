"""Status and reference points, at the best fit and across posterior draws."""

from crabstock.advice import reference_points as points
from crabstock.advice.bands import annual_bands, annual_quantities, monthly_bands
from crabstock.config.settings import AdviceSettings
from crabstock.estimation.stored import stored_history
from crabstock.findings import note
from crabstock.log import progress
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: AdviceSettings, job: Job) -> None:
    history = stored_history(config, job.inputs)
    settings = config.reference_points
    progress(f"Finding reference points for {len(history.stocks) - 1:,} posterior draws")
    by_draw = points.reference_points(history, settings)
    tables = {
        "reference_points": points.summary_table(by_draw),
        "reference_point_draws": by_draw.rename_axis("draw").reset_index(),
        "yield_curve": points.yield_curve(history, settings, by_draw),
        "trajectory_bands": annual_bands(annual_quantities(history, settings), config.years.last),
        "monthly_bands": monthly_bands(history),
    }
    for name, table in tables.items():
        write_table(table, job.outputs[name])
    status = points.status_summary(by_draw, settings)
    write_json(status, job.outputs["status"])
    note(*status["problems"])
