"""Gather every check into the scorecard."""

from typing import Any

import pandas as pd

from crabstock.diagnostics.scorecard import headline_statistics, scorecard
from crabstock.diagnostics.settings import ScorecardSettings
from crabstock.findings import note
from crabstock.tables.write import read_json, read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: ScorecardSettings, job: Job) -> None:
    files = dict(job.inputs)
    results: dict[str, Any] = {
        name: read_json(files.pop(name)) for name in ("fit", "mcmc", "start") if name in files
    }
    in_parts = {
        "jitter": ["start", "converged", "objective"],
        "profiles": ["parameter", "source", "objective"],
    }
    for name, columns in in_parts.items():
        parts = [read_result(file) for file in files.pop(name, [])]
        results[name] = pd.concat(parts or [pd.DataFrame(columns=columns)], ignore_index=True)
        write_table(results[name], job.outputs[name])
    results |= {name: read_result(file) for name, file in files.items()}
    checks, failures = scorecard(config, results)
    write_table(checks, job.outputs["scorecard"])
    note(*failures)
    write_json(headline_statistics(results), job.outputs["statistics"])
