"""Apply the spanner crab rule to the stock's own indices."""

from crabstock.advice.quota import this_years_quota
from crabstock.advice.settings import QuotaSettings
from crabstock.log import progress
from crabstock.tables.write import read_result, write_json
from crabstock.workflow.job import Job


def run(config: QuotaSettings, job: Job) -> None:
    quota = this_years_quota(read_result(job.inputs["indices"]), config.quota, config.years)
    write_json(quota, job.outputs["quota"])
    progress(f"The quota rule gives {quota['quota_t']:,.1f} t.")
