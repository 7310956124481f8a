"""Seasonal growth from size frequencies, with bootstrap intervals."""

from crabstock.companions import growth_results
from crabstock.companions.settings import GrowthSettings
from crabstock.companions.size_samples import animals, size_samples
from crabstock.findings import note
from crabstock.log import progress
from crabstock.tables.layouts import SIZE_FREQUENCIES
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import Job


def run(config: GrowthSettings, job: Job) -> None:
    settings = config.seasonal_growth
    assert settings and config.data.size_frequencies
    rows = read_table(config.data.size_frequencies, SIZE_FREQUENCIES)
    progress(f"Fitting growth to the samples and to {settings.bootstraps} resamples")
    groups = growth_results.fit_groups(size_samples(rows, settings), settings)
    estimates = growth_results.interval_table(groups, settings, config.seed)
    write_table(estimates, job.outputs["estimates"])
    write_table(growth_results.cohort_table(groups), job.outputs["cohorts"])
    write_table(growth_results.size_table(groups[0].samples), job.outputs["sizes"])
    summary = growth_results.headlines(groups, estimates, animals(rows).sum())
    write_json(summary, job.outputs["summary"])
    note(*summary["problems"])
