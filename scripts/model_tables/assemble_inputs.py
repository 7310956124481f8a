"""Gather the model-ready tables from users' own and from those derived from raw files."""

from crabstock.preparation.model_tables.assemble import assemble
from crabstock.preparation.model_tables.needs import MODEL_TABLES, OBSERVATIONS, Needs
from crabstock.preparation.settings import AssemblySettings
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: AssemblySettings, job: Job) -> None:
    tables = assemble(
        Needs.model_validate_json(job.details["needs"]),
        prepared={name: getattr(config.data, name) for name in MODEL_TABLES},
        derived={name: job.inputs.get(name, []) for name in OBSERVATIONS},
    )
    for name, table in tables.items():
        write_table(table, job.outputs[name])
