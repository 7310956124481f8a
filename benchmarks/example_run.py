"""A finished run of the example, which every benchmark starts from."""

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.paths import WORKFLOW

MEASURED = """
import contextlib, ctypes, os, resource, subprocess, sys, time
ctypes.CDLL(None).prctl(36, 1)  # Adopt the jobs' server, so that its memory counts.
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
seconds = time.perf_counter() - start
with contextlib.suppress(ChildProcessError):
    while os.wait():
        pass
print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float
    """Of the largest single process."""


@dataclass(frozen=True)
class ExampleRun:
    results: Path
    settings: tuple[str, ...] = ()

    def make(self, *files: str, cores: int = 2, force: tuple[str, ...] = ()) -> Cost:
        """Run Snakemake for some results, or for the report."""
        command = [sys.executable, "-m", "snakemake", *(str(self.results / f) for f in files)]
        command += [
            "--cores",
            str(cores),
            "--quiet",
            "all",
            *(["--forcerun", *force] * bool(force)),
        ]
        command += ["--configfile", str(PUBLISHED_CONFIG)]  # The peers have that method alone.
        return measure([*command, "--config", f"results_dir={self.results}", *self.settings])

    def tables(self) -> ModelTables:
        return ModelTables.read({f.stem: str(f) for f in self.results.glob("inputs/*.csv")})

    def problem(self) -> Problem:
        return Problem(load_config([PUBLISHED_CONFIG]), self.tables())


def measure(command: list[str]) -> Cost:
    """A child's peak memory starts at its parent's, so a small process in between runs it."""
    arguments = [sys.executable, "-c", MEASURED, *command]
    done = subprocess.run(arguments, cwd=WORKFLOW, check=True, stdout=subprocess.PIPE, text=True)
    return Cost(*map(float, done.stdout.split()[-2:]))


def seconds_a_call(
    functions: dict[str, Callable[[], object]], rounds: int = 15
) -> dict[str, float]:
    """Each function's median time. They take turns, so that a busy moment affects all alike."""
    times: dict[str, list[float]] = {name: [] for name in functions}
    for _ in range(rounds):
        for name, function in functions.items():
            function()
            calls, start = 0, time.perf_counter()
            while (elapsed := time.perf_counter() - start) < 0.1:
                function()
                calls += 1
            times[name].append(elapsed / calls)
    return {name: sorted(seconds)[rounds // 2] for name, seconds in times.items()}
