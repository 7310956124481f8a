"""Time crabstock and its peers, and write results/benchmarks.json.

Name parts as arguments to run only those: gradient, growth, fishing, long_history, tags, reml,
logbook, boats, samplers, reruns, imported, bridge, release_2.
"""

import json
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import boats
import gradient
import imported
import long_stock
import reml
import tags
from example_run import ExampleRun
from llvmlite import binding

import workflow
from crabstock.paths import WORKFLOW

ON_ONE_CORE = {
    "gradient": gradient.against_jax,
    "growth": gradient.as_the_model_grows,
    "fishing": gradient.fishing_and_walks,
    "long_history": long_stock.long_history,
    "tags": tags.many_tags,
    "reml": reml.against_r,
}
ON_TWO_CORES = {
    "logbook": reml.at_ten_times_the_size,
    "boats": boats.many_boats,
    "samplers": workflow.samplers,
    "reruns": workflow.reruns,
    "imported": imported.imported_runs,
    "bridge": imported.one_year_bridge,
    "release_2": workflow.against_release_2,
}


@contextmanager
def cores(count: int) -> Iterator[None]:
    """Hold this process, and those that it starts, to some cores."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    yield
    os.sched_setaffinity(0, allowed)


def main(chosen: list[str]) -> None:
    example = ExampleRun(WORKFLOW / "results" / "benchmark")
    figures = {"processor": binding.get_host_cpu_name(), "python": platform.python_version()}
    if not chosen:
        shutil.rmtree(example.results, ignore_errors=True)
    with tempfile.TemporaryDirectory() as empty_cache, cores(2):
        if chosen:
            example.make("models/base/fit.json")
        else:
            os.environ["CRABSTOCK_CACHE_DIR"] = empty_cache
            cost = example.make()
            figures |= {"first_run_s": cost.seconds, "first_run_peak_mb": cost.peak_mb}
        for count, parts in ((1, ON_ONE_CORE), (2, ON_TWO_CORES)):
            for name in (name for name in parts if name in (chosen or parts)):
                print(f"Timing {name}", flush=True)
                with cores(count):
                    figures |= parts[name](example)
    text = json.dumps(figures, indent=2)
    Path(WORKFLOW, "results", "benchmarks.json").write_text(text + "\n")
    print(text)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - {*ON_ONE_CORE, *ON_TWO_CORES}:
        sys.exit(f"There is no part called {', '.join(unknown)}.\n{__doc__}")
    main(sys.argv[1:])
