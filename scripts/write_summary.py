"""Gather the headline results into summary.json."""

from pathlib import Path
from typing import Any

from crabstock.advice.headlines import headlines
from crabstock.companions.headlines import companion_headlines
from crabstock.report.record import failed_checks, read_record
from crabstock.tables.write import write_json
from crabstock.workflow.job import is_simulated, job

snakemake: Any

with job(snakemake) as config:
    summary = headlines(config, dict(snakemake.input.items()), is_simulated(snakemake))
    summary |= companion_headlines(dict(snakemake.input.items()))
    summary["problems"] = failed_checks(map(read_record, map(Path, snakemake.input.sections)))
    write_json(summary, snakemake.output.summary)
