"""Fit and bootstrap the mixture of target shares, and compare cut-offs, for the report."""

from typing import Any

from crabstock.log import logger
from crabstock.preparation.targeting import (
    describe_mixtures,
    mixed_logits,
    nominal_rates_by_cutoff,
    share_histogram,
)
from crabstock.seeds import random_stream
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.logbook and config.targeting
    days = read_result(snakemake.input.days)
    logits = mixed_logits(days, config.targeting.other_species_weight)
    rng = random_stream(config.seed, "targeting bootstrap")
    mixture = describe_mixtures(logits.to_numpy(), config.targeting.bootstraps, rng)
    if mixture["problem"]:
        logger.warning("%s", mixture["problem"])
    write_json(mixture, snakemake.output.mixture)
    write_table(share_histogram(days, logits), snakemake.output.shares)
    rates = nominal_rates_by_cutoff(days, config.targeting, config.logbook)
    write_table(rates, snakemake.output.rates)
