"""The bias and interval coverage of status and MSY over the simulated data sets."""

from typing import Any

import pandas as pd

from crabstock.diagnostics.self_test_summary import bias_and_coverage
from crabstock.log import progress
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake):
    refits = pd.concat(map(read_result, snakemake.input.refits))
    summary = bias_and_coverage(refits)
    write_table(refits, snakemake.output.refits)
    write_table(summary, snakemake.output.summary)
    progress(f"On simulated data:\n{summary.set_index('quantity').T.round(3)}")
