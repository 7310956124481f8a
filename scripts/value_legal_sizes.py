"""Tabulate the legal sizes, with profits if the stock has costs."""

from typing import Any

from crabstock.advice.profit import read_accounts
from crabstock.advice.valuation import legal_size_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    accounts = read_accounts(config, dict(snakemake.input.items()))
    table = legal_size_table(read_result(snakemake.input.activity), accounts)
    write_table(table, snakemake.output.table)
