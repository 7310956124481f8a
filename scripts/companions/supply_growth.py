"""The best-fitting growth curves as a model-ready table, which waits for no bootstrap."""

from crabstock.companions.growth_results import curve_table, fit_groups
from crabstock.companions.settings import CurveSettings
from crabstock.companions.size_samples import size_samples
from crabstock.tables.layouts import SIZE_FREQUENCIES
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: CurveSettings, job: Job) -> None:
    settings = config.seasonal_growth
    assert settings and config.data.size_frequencies
    samples = size_samples(read_table(config.data.size_frequencies, SIZE_FREQUENCIES), settings)
    write_table(curve_table(fit_groups(samples, settings)), job.outputs["curves"])
