"""The catch rates to expect at the target, at MSY and at maximum economic yield."""

from crabstock.advice.target_catch_rates import target_catch_rates
from crabstock.config.settings import AdviceSettings
from crabstock.estimation.stored import stored_history
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: AdviceSettings, job: Job) -> None:
    best = read_result(job.inputs["reference_points"]).set_index("quantity")["estimate"].to_dict()
    if "economics" in job.inputs:
        base = read_result(job.inputs["economics"]).query("price_case == 'base'")
        best |= base.set_index("quantity")["estimate"].to_dict()
    levels = {name: best[f"f_{name}"] for name in ("target", "msy", "mey") if f"f_{name}" in best}
    history, fits = stored_history(config, job.inputs), read_result(job.inputs["index_fit"])
    write_table(
        target_catch_rates(history, config, fits, levels), job.outputs["target_catch_rates"]
    )
