"""Find the unfished stock that the catch history leaves at each stated ratio."""

from crabstock.advice.settings import DepletionSettings
from crabstock.advice.stated_depletion import RECRUITS_SEARCHED, StatedStock, stated_tables
from crabstock.estimation.growth_doubts import class_width_doubts
from crabstock.estimation.problem import ModelTables
from crabstock.findings import note
from crabstock.tables.write import write_table
from crabstock.workflow.job import Job


def run(config: DepletionSettings, job: Job) -> None:
    stock = StatedStock.read(config, job.inputs)
    stocks, trajectories = stated_tables(stock, config.stated_depletion.exploitable_ratios)
    note(*class_width_doubts(stock.history(RECRUITS_SEARCHED[1]), ModelTables.read(job.inputs)))
    write_table(stocks, job.outputs["stocks"])
    write_table(trajectories, job.outputs["trajectories"])
