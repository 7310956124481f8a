"""Seasonal growth from size frequencies, with bootstrap intervals."""

from typing import Any

from crabstock.companions import growth_results
from crabstock.companions.size_samples import animals, size_samples
from crabstock.log import logger, progress
from crabstock.tables.layouts import SIZE_FREQUENCIES
from crabstock.tables.read import read_table
from crabstock.tables.write import write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    settings = config.seasonal_growth
    assert settings and config.data.size_frequencies
    rows = read_table(config.data.size_frequencies, SIZE_FREQUENCIES)
    progress(f"Fitting growth to the samples and to {settings.bootstraps} resamples")
    groups = growth_results.fit_groups(size_samples(rows, settings), settings)
    estimates = growth_results.interval_table(groups, settings, config.seed)
    write_table(estimates, snakemake.output.estimates)
    write_table(growth_results.cohort_table(groups), snakemake.output.cohorts)
    write_table(growth_results.size_table(groups[0].samples), snakemake.output.sizes)
    summary = growth_results.headlines(groups, estimates, animals(rows).sum())
    write_json(summary, snakemake.output.summary)
    for sentence in summary["problems"]:
        logger.warning("%s", sentence)
