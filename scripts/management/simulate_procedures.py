"""Test every management procedure under one case."""

from crabstock.advice.closed_loop.evaluate import evaluate, mean_activity, score_table
from crabstock.advice.closed_loop.operating_model import Luck
from crabstock.advice.settings import ProcedureSettings
from crabstock.estimation.stored import replicate_history
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ProcedureSettings, job: Job) -> None:
    case = list(config.procedures.cases)[int(job.wildcards["number"]) - 1]
    files = job.inputs
    history, rows = replicate_history(config, files, config.procedures.replicates)
    f_target = read_result(files["draws"])["f_target"].to_numpy()[rows]
    runs = evaluate(history, f_target, config, case, Luck.draw(history, config))
    write_table(score_table(runs, history, config, case), job.outputs["scores"])
    write_table(mean_activity(runs, list(config.fleets), case), job.outputs["activity"])
