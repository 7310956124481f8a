"""Check the input files and the settings that refer to them."""

from pathlib import Path
from typing import Any

from crabstock.log import progress
from crabstock.preparation.input_checks import check_inputs
from crabstock.preparation.model_tables_needs import Needs
from crabstock.tables.problems import counted
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    needs = Needs.model_validate_json(snakemake.params.needs)
    rows = check_inputs(config, needs, snakemake.params.sources)
    lines = [f"data.{name}: {counted(count, 'row')}\n" for name, count in rows.items()]
    Path(snakemake.output.passed).write_text("".join(lines), encoding="utf-8")
    progress(f"No problems in {counted(len(rows), 'table')}: {', '.join(rows)}.")
