"""Write summary.json for a stock that has no length model."""

from pathlib import Path
from typing import Any

from crabstock.advice.headlines import FORMAT_VERSION
from crabstock.companions.headlines import companion_headlines
from crabstock.report.record import failed_checks, read_record
from crabstock.tables.write import write_json
from crabstock.workflow.job import is_simulated, job

snakemake: Any

with job(snakemake) as config:
    summary = {
        "format_version": FORMAT_VERSION,
        "simulated_data": is_simulated(snakemake),
        "stock": config.stock.name,
        **companion_headlines(dict(snakemake.input.items())),
        "problems": failed_checks(map(read_record, map(Path, snakemake.input.sections))),
    }
    write_json(summary, snakemake.output.summary)
