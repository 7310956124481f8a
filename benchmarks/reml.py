"""The catch-rate model: against mgcv's bam and lme4, and on a logbook ten times the size."""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from example_run import ExampleRun, measure

from crabstock.config.load import load_config
from crabstock.preparation.catch_rates.model import VESSEL, fit_catch_rates, model_frame
from crabstock.tables.write import read_result

AGREEMENT = 1e-3
PACKAGES = {"bam": "mgcv", "lme4": "lme4"}


def against_r(example: ExampleRun) -> dict[str, Any]:
    """Each side is timed from a table in memory to the fit, in a process of its own."""
    folder = example.results / "reml"
    folder.mkdir(exist_ok=True)
    cost = measure([sys.executable, __file__, str(example.results), str(folder / "ours.json")])
    ours = json.loads((folder / "ours.json").read_text())
    figures = {"reml_s": ours["seconds"], "reml_peak_mb": cost.peak_mb}
    frame = _frame(example.results)
    fit = fit_catch_rates(frame, load_config().catch_rates)
    columns = ["response", "cell", "region", "lunar", "lunar_advanced", VESSEL]
    records = folder / "records.csv"
    frame.assign(cell=frame.year * 100 + frame.month)[columns].to_csv(records, index=False)
    # The fixed part of every record's fit does not depend on how the factors are coded.
    fixed_part = fit.fitted - frame[VESSEL].map(fit.random_effects[VESSEL])
    own = [*np.sqrt([fit.variances[VESSEL], fit.residual_variance]), *fixed_part]
    for peer in filter(_is_installed, PACKAGES):
        script, answers = Path(__file__).with_name("peer_fit.R"), folder / f"{peer}.txt"
        cost = measure(["Rscript", str(script), peer, str(records), str(answers)])
        version, *numbers = answers.read_text().split()
        seconds, *estimates = map(float, numbers)
        difference = float(np.abs(np.subtract(own, estimates)).max())
        if difference > AGREEMENT:
            raise RuntimeError(f"{peer} disagrees by {difference:.1e}")
        figures |= {
            f"{peer}_s": seconds,
            f"{peer}_peak_mb": cost.peak_mb,
            f"reml_speedup_vs_{peer}": seconds / ours["seconds"],
            f"{peer}_largest_difference": difference,
            f"{peer}_version": version,
        }
    return figures | {"reml_records": len(frame)}


def _is_installed(peer: str) -> bool:
    check = ["Rscript", "-e", f"library({PACKAGES[peer]})"]
    if shutil.which("Rscript") and not subprocess.run(check, capture_output=True).returncode:
        return True
    print(f"{peer} is not installed, so it is left out. Debian has r-cran-{PACKAGES[peer]}.")
    return False


def at_ten_times_the_size(example: ExampleRun) -> dict[str, Any]:
    """From the raw file, through cleaning and the pot offset, to standardised rates."""
    costs = []
    for scale in (1, 10):
        run = ExampleRun(example.results / f"scale_{scale}", (f"example={{scale: {scale}}}",))
        run.make("example/logbook.csv")
        shutil.rmtree(run.results / "inputs", ignore_errors=True)
        costs.append(run.make("inputs/catch_rate_indices.csv", cores=1))
        shutil.rmtree(run.results)
    return {
        "logbook_s": costs[0].seconds,
        "logbook_ten_times_s": costs[1].seconds,
        "logbook_ten_times_time_ratio": costs[1].seconds / costs[0].seconds,
        "logbook_ten_times_peak_mb": costs[1].peak_mb,
    }


def _frame(results: Path) -> pd.DataFrame:
    records = read_result(results / "inputs/confidential/catch_rate_records.parquet")
    return model_frame(records, read_result(results / "inputs/pots.csv"), load_config().catch_rates)


def _time_our_fit(results: Path, answer: Path) -> None:
    frame, settings, times = _frame(results), load_config().catch_rates, []
    for _ in range(5):
        start = time.perf_counter()
        fit_catch_rates(frame, settings)
        times.append(time.perf_counter() - start)
    answer.write_text(json.dumps({"seconds": float(np.median(times))}))


if __name__ == "__main__":
    _time_our_fit(*map(Path, sys.argv[1:]))
