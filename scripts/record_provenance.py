"""Record the settings, the hashes of the inputs, and the software."""

from typing import Any

from crabstock.record.provenance import provenance
from crabstock.tables.write import write_json
from crabstock.workflow.job import is_simulated, job

snakemake: Any

with job(snakemake) as config:
    record = provenance(config, dict(snakemake.input.items()))
    record["settings"]["stock"]["simulated_data"] = is_simulated(snakemake)
    write_json(record, snakemake.output.provenance)
