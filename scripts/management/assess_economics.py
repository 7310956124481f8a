"""Find maximum economic yield under each price, across posterior draws."""

from crabstock.advice.economics import Valuation, economic_tables
from crabstock.advice.profit import read_accounts
from crabstock.advice.settings import EconomicSettings
from crabstock.estimation.stored import stored_history
from crabstock.log import progress
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: EconomicSettings, job: Job) -> None:
    files = job.inputs
    accounts = read_accounts(config, files)
    assert accounts
    progress("Finding maximum economic yield")
    valuation = Valuation(stored_history(config, files), accounts, config)
    f_target = read_result(files["draws"])["f_target"].to_numpy()
    for name, table in economic_tables(valuation, f_target)._asdict().items():
        write_table(table, job.outputs[name])
