"""Record the settings, the hashes of the inputs, and the software."""

from crabstock.config.schema import Config
from crabstock.record.provenance import provenance
from crabstock.tables.write import write_json
from crabstock.workflow.job import Job


def run(config: Config, job: Job) -> None:
    record = provenance(config, job.details["files"], job.details["commit"])
    record["settings"]["stock"]["simulated_data"] = job.is_simulated
    write_json(record, job.outputs["provenance"])
