"""Compile the Metropolis sampler once, before its chains fan out."""

from pathlib import Path

import numpy as np

from crabstock.config.settings import NoSettings
from crabstock.estimation.compile import smallest_problem
from crabstock.estimation.kernel.metropolis import sweep
from crabstock.log import progress
from crabstock.workflow.job import Job


def run(config: NoSettings, job: Job) -> None:
    progress("Compiling the sampler. This takes up to a minute the first time on a machine.")
    problem = smallest_problem()
    start, no_sweeps = problem.space.start, np.zeros((0, 0))
    sweep(*problem.objective().arguments, start, no_sweeps, no_sweeps, np.zeros_like(start))
    Path(job.outputs["marker"]).write_text("The sampler is compiled.\n")
