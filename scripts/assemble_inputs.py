"""Gather the model-ready tables from users' own and from those derived from raw files."""

from typing import Any

from crabstock.preparation.model_tables import assemble
from crabstock.preparation.model_tables_needs import MODEL_TABLES, OBSERVATIONS, Needs
from crabstock.tables.write import write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    tables = assemble(
        Needs.model_validate_json(snakemake.params.needs),
        prepared={name: getattr(config.data, name) for name in MODEL_TABLES},
        derived={name: snakemake.input.get(name, []) for name in OBSERVATIONS},
    )
    for name, table in tables.items():
        write_table(table, snakemake.output[name])
