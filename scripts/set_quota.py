"""Apply the spanner crab rule to the stock's own indices."""

from typing import Any

from crabstock.advice.quota import this_years_quota
from crabstock.log import progress
from crabstock.tables.write import read_result, write_json
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    assert config.quota
    quota = this_years_quota(read_result(snakemake.input.indices), config.quota, config.years)
    write_json(quota, snakemake.output.quota)
    progress(f"The quota rule gives {quota['quota_t']:,.1f} t.")
