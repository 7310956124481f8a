"""The catch-curve mixture and its quota rule."""

from crabstock.companions.age_mixture_results import analyse_mixture
from crabstock.companions.age_samples import age_samples
from crabstock.companions.annual_index import annual_index
from crabstock.companions.catch_curve_results import analyse
from crabstock.companions.partly_aged import partly_aged
from crabstock.companions.settings import SurvivalSettings
from crabstock.findings import note
from crabstock.tables.layouts import CATCH_CURVE_INDEX, companion_layout
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: SurvivalSettings, job: Job) -> None:
    settings = config.catch_curve
    rows = read_table(config.data.aged_animals, companion_layout("aged_animals", settings))
    if settings.model == 3:
        tables, summary = analyse(age_samples(rows, settings), settings, config.seed)
    else:
        samples, index = partly_aged(rows, settings), None
        if source := config.data.catch_curve_index:
            index = annual_index(read_table(source, CATCH_CURVE_INDEX), samples.aged.years)
        tables, summary = analyse_mixture(samples, index, settings, config.seed)
    for name, table in tables.items():
        write_table(table, job.outputs[name])
    write_json(summary, job.outputs["summary"])
    note(*summary["problems"])
