"""Steps of the workflow as a user meets them: on two cores, with Snakemake and imports included."""

import compileall
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from example_run import ExampleRun, measure

from crabstock.cache import user_cache
from crabstock.paths import WORKFLOW
from crabstock.tables.write import read_result

MCMC = "models/base/mcmc.json"
DOCUMENTS = "render_report", "render_brief", "render_web_page"
RELEASE_2 = "ab264ec"


def against_release_2(example: ExampleRun) -> dict[str, Any]:
    """Each step by that release's code and by today's, in turns, so that a drift in the machine's
    speed cancels. The kernels are compiled, and any conda environment built, beforehand."""
    with tempfile.TemporaryDirectory() as temporary:
        old = Path(temporary, "release_2")
        archive = ["git", "archive", f"--output={old}.tar", RELEASE_2]
        subprocess.run(archive, cwd=WORKFLOW, check=True)
        shutil.unpack_archive(f"{old}.tar", old)
        for code in (old, WORKFLOW):
            compileall.compile_dir(code / "scripts", quiet=1)
        ways: dict[str, tuple[Path, list[str]]] = {"release_2": (old, []), "today": (WORKFLOW, [])}
        conda = ["--sdm", "conda", "--conda-prefix", str(user_cache() / "crabstock-tests")]

        def seconds(way: str, folder: str, *arguments: str) -> float:
            code, flags = ways[way]
            # Snakemake takes the profile of the folder in which it starts.
            command = ["env", "-C", str(code), "-u", "PYTHONPATH", sys.executable]
            command += ["-m", "snakemake", *arguments]
            command += ["--snakefile", str(code / "Snakefile"), "--cores", "8", "--quiet", "all"]
            return measure([*command, *flags, "--directory", f"{temporary}/{way} {folder}"]).seconds

        def fit(way: str, number: int) -> float:
            config = ways[way][0] / "data/templates/prepared.yaml"
            change = f"biology={{natural_mortality_per_year: {0.6 + number / 100}}}"
            return seconds(way, "template", "fit", "--configfile", str(config), "--config", change)

        figures = {"fit_s": _medians([{way: fit(way, n) for way in ways} for n in range(10)][1:])}
        if shutil.which("conda"):
            ways["conda"] = WORKFLOW, conda
            fit("conda", 0)
        figures["example_s"] = {way: seconds(way, "example") for way in ways}
        if ways.pop("conda", None):
            plain, pinned = (Path(temporary, f"{way} example") for way in ("today", "conda"))
            tables = [file.relative_to(plain) for file in plain.glob("results/**/*.csv")]
            same = sum((plain / t).read_bytes() == (pinned / t).read_bytes() for t in tables)
            figures["tables_under_conda"] = {"all": len(tables), "equal": same}
        figures["idle_s"] = _medians([{w: seconds(w, "example") for w in ways} for _ in range(9)])
    return figures


def _medians(rounds: list[dict[str, float]]) -> dict[str, float]:
    return {way: float(np.median([one[way] for one in rounds])) for way in rounds[0]}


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
        # A template edit reruns these rules, as the tests prove.
        "template_edit_s": example.make(force=DOCUMENTS).seconds,
        "nothing_to_do_s": example.make().seconds,
    }
