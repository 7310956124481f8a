"""Fit and bootstrap the mixture of target shares, and compare cut-offs, for the report."""

from crabstock.findings import Kind, warn
from crabstock.preparation.logbook.settings import TargetingSettings
from crabstock.preparation.logbook.targeting import (
    describe_mixtures,
    mixed_logits,
    nominal_rates_by_cutoff,
    share_histogram,
)
from crabstock.seeds import random_stream
from crabstock.tables.write import read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: TargetingSettings, job: Job) -> None:
    days = read_result(job.inputs["days"])
    logits = mixed_logits(days, config.targeting.other_species_weight)
    rng = random_stream(config.seed, "targeting bootstrap")
    mixture = describe_mixtures(logits.to_numpy(), config.targeting.bootstraps, rng)
    if mixture["problem"]:
        warn(
            Kind.SETTING,
            "targeting.cutoff is used as given, and the logbook yields no estimate to check it "
            "against. The report's section on targeting says why.",
            "targeting_cutoff",
        )
    write_json(mixture, job.outputs["mixture"])
    write_table(share_histogram(days, logits), job.outputs["shares"])
    rates = nominal_rates_by_cutoff(days, config.targeting, config.logbook)
    write_table(rates, job.outputs["rates"])
