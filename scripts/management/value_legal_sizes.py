"""Tabulate the legal sizes, with profits if the stock has costs."""

from crabstock.advice.profit import read_accounts
from crabstock.advice.settings import AccountSettings
from crabstock.advice.valuation import legal_size_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: AccountSettings, job: Job) -> None:
    accounts = read_accounts(config, job.inputs)
    table = legal_size_table(read_result(job.inputs["activity"]), accounts)
    write_table(table, job.outputs["table"])
