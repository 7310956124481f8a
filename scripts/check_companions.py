"""Check the companions' tables and the settings that refer to them."""

from pathlib import Path
from typing import Any

from crabstock.companions.checks import companion_problems
from crabstock.errors import InputError
from crabstock.log import progress
from crabstock.tables.problems import counted
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    sources = [name for name, source in config.data if source is not None]
    if problems := companion_problems(config, sources):
        raise InputError(*problems)
    verdict = f"No problems in {counted(len(sources), 'table')}: {', '.join(sources)}."
    Path(snakemake.output.passed).write_text(f"{verdict}\n", encoding="utf-8")
    progress(verdict)
