"""The cost of the public GMACS runs, once imported. `CRABSTOCK_PUBLIC_DATA` names their folder."""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml
from example_run import Cost, ExampleRun, measure

from crabstock.bridge.earlier import NEEDED
from crabstock.config.load import load_config
from crabstock.config.variants import peeled
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.gmacs.importer import import_run
from crabstock.paths import LIBRARY
from crabstock.tables.write import read_result, write_json

WHOLE, BRIDGED = "snow_crab", "bristol_bay_king_crab"


def _sources() -> dict[str, Path]:
    found = sorted(Path(os.environ.get("CRABSTOCK_PUBLIC_DATA", "")).glob("*/gmacs"))
    return {source.parent.name: source for source in found}


def _run(folder: Path, *arguments: str) -> Cost:
    command = ["env", "-C", str(folder), f"PYTHONPATH={LIBRARY.parent}", sys.executable]
    command += ["-c", "from crabstock.cli import main; main()", "run", *arguments]
    return measure([*command, "--cores", "2", "--quiet", "all"])


def imported_runs(_: ExampleRun) -> dict[str, Any]:
    figures = {}
    for stock, source in _sources().items():
        with TemporaryDirectory() as temporary:
            import_run(source, folder := Path(temporary))
            if stock == WHOLE:
                cost = _run(folder)
                figures |= {f"{stock}_report_s": cost.seconds, f"{stock}_peak_mb": cost.peak_mb}
            else:
                _run(folder, "--until", "assemble_inputs")
            figures[f"{stock}_fit_s"] = _fit_seconds(folder)
    return figures


def one_year_bridge(_: ExampleRun) -> dict[str, Any]:
    """From the same model without its last year, and again after a change to the rule."""
    if BRIDGED not in _sources():
        return {}
    with TemporaryDirectory() as temporary:
        import_run(_sources()[BRIDGED], folder := Path(temporary))
        earlier = peeled(load_config([folder / "config.yaml"]), 1)
        settings = earlier.model_dump(mode="json", exclude_none=True) | {"results_dir": "earlier"}
        (folder / "earlier.yaml").write_text(yaml.safe_dump(settings, sort_keys=False))
        _run(
            folder,
            "--until",
            "assemble_inputs",
            "record_provenance",
            "--configfile",
            "earlier.yaml",
        )
        for name in ("summary", "bands"):  # They must be there, but only the report reads them.
            write_json({}, folder / "earlier" / NEEDED[name])
        arguments = "bridge", "--config", "previous_results=earlier"
        first = _run(folder, *arguments).seconds
        steps = len(read_result(folder / "results/bridge/steps.csv").query("converged"))
        again = _run(folder, *arguments, "reference_points={catch_buffer: 0.5}").seconds
    return {"bridge_s": first, "bridge_steps": steps, "bridge_rerun_s": again}


def _fit_seconds(folder: Path) -> float:
    files = {file.stem: str(file) for file in (folder / "results/inputs").glob("*.csv")}
    config = load_config([folder / "config.yaml"])
    Problem(config, ModelTables.read(files)).objective()  # so that loading the kernel is not timed
    started = time.perf_counter()
    if not best_fit(Problem(config, ModelTables.read(files))).converged:
        sys.exit(f"The fit to {config.stock.name} did not converge.")
    return time.perf_counter() - started
