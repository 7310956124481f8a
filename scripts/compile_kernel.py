"""Compile the kernel once, before the jobs that use it fan out."""

from pathlib import Path
from typing import Any

from crabstock.estimation.compile import compile_kernel
from crabstock.log import progress
from crabstock.workflow.job import job

snakemake: Any

with job(snakemake):
    progress("Compiling the model. This takes up to a minute the first time on a machine.")
    compile_kernel()
    Path(snakemake.output.marker).write_text("The kernel is compiled.\n")
