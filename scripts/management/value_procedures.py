"""Gather the procedures' scores, with profits if the stock has costs."""

import pandas as pd

from crabstock.advice.profit import read_accounts
from crabstock.advice.settings import AccountSettings
from crabstock.advice.valuation import procedure_table
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: AccountSettings, job: Job) -> None:
    accounts = read_accounts(config, job.inputs)
    scores, activity = (
        pd.concat(map(read_result, job.inputs[name])) for name in ("scores", "activity")
    )
    write_table(procedure_table(scores, activity, accounts), job.outputs["table"])
