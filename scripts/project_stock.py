"""Project each harvest option, and work out its risks."""

from typing import Any

from crabstock.advice.decision_table import decision_tables
from crabstock.estimation.stored import stored_history
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake) as config:
    history = stored_history(config, dict(snakemake.input.items()))
    f_target = read_result(snakemake.input.draws)["f_target"].to_numpy()
    for name, table in decision_tables(history, f_target, config)._asdict().items():
        write_table(table, snakemake.output[name])
