"""The cost of the public GMACS runs, once imported. `CRABSTOCK_PUBLIC_DATA` names their folder."""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from example_run import ExampleRun, measure

from crabstock.config.load import load_config
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.gmacs.importer import import_run
from crabstock.paths import LIBRARY

WHOLE = "snow_crab"


def imported_runs(_: ExampleRun) -> dict[str, Any]:
    figures = {}
    for source in sorted(Path(os.environ.get("CRABSTOCK_PUBLIC_DATA", "")).glob("*/gmacs")):
        with TemporaryDirectory() as temporary:
            stock, folder = source.parent.name, Path(temporary)
            import_run(source, folder)
            run = ["env", "-C", temporary, f"PYTHONPATH={LIBRARY.parent}", sys.executable]
            run += ["-c", "from crabstock.cli import main; main()", "run"]
            flags = ["--cores", "2", "--quiet", "all"]
            if stock == WHOLE:
                cost = measure([*run, *flags])
                figures |= {f"{stock}_report_s": cost.seconds, f"{stock}_peak_mb": cost.peak_mb}
            else:
                measure([*run, "--until", "assemble_inputs", *flags])
            figures[f"{stock}_fit_s"] = _fit_seconds(folder)
    return figures


def _fit_seconds(folder: Path) -> float:
    files = {file.stem: str(file) for file in (folder / "results/inputs").glob("*.csv")}
    config = load_config([folder / "config.yaml"])
    Problem(config, ModelTables.read(files)).objective()  # so that loading the kernel is not timed
    started = time.perf_counter()
    if not best_fit(Problem(config, ModelTables.read(files))).converged:
        sys.exit(f"The fit to {config.stock.name} did not converge.")
    return time.perf_counter() - started
