"""Steps of the workflow as a user meets them: on two cores, with Snakemake and imports included."""

import json
import shutil
from typing import Any

import numpy as np
from example_run import ExampleRun

from crabstock.tables.write import read_result

MCMC = "models/base/mcmc.json"


def samplers(example: ExampleRun) -> dict[str, Any]:
    """Both samplers at their default lengths, and whether their posterior means agree."""
    metropolis = ExampleRun(example.results / "metropolis", ("mcmc={sampler: metropolis}",))
    metropolis.make("models/base/fit.json", "models/metropolis.txt")
    figures, means, variances = {}, [], []
    for name, run in (("nuts", example), ("metropolis", metropolis)):
        seconds = run.make(MCMC, force=("sample_chain",)).seconds
        mcmc = json.loads((run.results / MCMC).read_text())
        for key in ("max_rhat", "min_ess_bulk", "divergences"):
            figures[f"{name}_{key}"] = mcmc[key]
        figures |= {
            f"{name}_s": seconds,
            f"{name}_effective_draws_per_s": mcmc["min_ess_bulk"] / seconds,
        }
        draws = read_result(run.results / "models/base/posterior.csv").drop(
            columns=["chain", "draw"]
        )
        ess = read_result(run.results / "models/base/posterior_summary.csv")["ess_bulk"]
        means.append(draws.mean().to_numpy())
        variances.append(draws.var().to_numpy() / ess.to_numpy())
    shutil.rmtree(metropolis.results)
    scores = (means[0] - means[1]) / np.sqrt(sum(variances))
    return figures | {
        "sampler_mean_difference_rms_mc_errors": float(np.sqrt(np.mean(scores**2))),
        "sampler_mean_difference_max_mc_errors": float(np.abs(scores).max()),
    }


def reruns(example: ExampleRun) -> dict[str, Any]:
    example.make()
    advice = example.make("advice/risk.csv", force=("find_reference_points",))
    procedures = example.make("advice/parts/procedure_scores_1.csv", force=("simulate_procedures",))
    example.make()
    return {
        "reference_points_and_projections_s": advice.seconds,
        "five_procedures_s": procedures.seconds,
        # A template edit reruns this one rule, as the tests prove.
        "template_edit_s": example.make(force=("render_report",)).seconds,
        "nothing_to_do_s": example.make().seconds,
    }
