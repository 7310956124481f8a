"""Gather the procedures' scores, with profits if the stock has costs."""

from typing import Any

import pandas as pd

from crabstock.advice.profit import read_accounts
from crabstock.advice.valuation import procedure_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    accounts = read_accounts(config, dict(snakemake.input.items()))
    scores, activity = (
        pd.concat(map(read_result, snakemake.input[name])) for name in ("scores", "activity")
    )
    write_table(procedure_table(scores, activity, accounts), snakemake.output.table)
