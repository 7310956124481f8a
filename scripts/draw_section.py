"""Draw one report section's figures, tables and facts."""

from importlib import import_module
from pathlib import Path
from typing import Any

from crabstock.report.section import Section
from crabstock.workflow.job import is_simulated, job

snakemake: Any

with job(snakemake) as config:
    files = dict(snakemake.input.items())
    section = Section(Path(snakemake.output.folder), files, is_simulated(snakemake))
    import_module(f"crabstock.report.sections.{snakemake.wildcards.section}").draw(section, config)
    section.save()
