"""The catch-curve mixture and its quota rule."""

from crabstock.companions.age_samples import age_samples
from crabstock.companions.catch_curve_results import analyse
from crabstock.companions.settings import SurvivalSettings
from crabstock.log import logger
from crabstock.tables.layouts import AGED_ANIMALS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: SurvivalSettings, job: Job) -> None:
    samples = age_samples(read_table(config.data.aged_animals, AGED_ANIMALS), config.catch_curve)
    tables, summary = analyse(samples, config.catch_curve, config.seed)
    for name, table in tables.items():
        write_table(table, job.outputs[name])
    write_json(summary, job.outputs["summary"])
    for sentence in summary["problems"]:
        logger.warning("%s", sentence)
