"""Record the settings, the hashes of the inputs, and the software."""

from typing import Any

from crabstock.record.provenance import provenance
from crabstock.tables.write import write_json
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    write_json(provenance(config, dict(snakemake.input.items())), snakemake.output.provenance)
