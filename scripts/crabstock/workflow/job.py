"""What a script's `run` function is given beside its settings."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from crabstock.findings import Finding


@dataclass(frozen=True)
class Job:
    inputs: dict[str, Any]
    """A path, or a list of paths, by name."""
    outputs: dict[str, str]
    wildcards: dict[str, str]
    details: dict[str, Any]
    """Whatever else the stage's rule file worked out for it."""
    is_simulated: bool
    """Whether its results rest on simulated data."""
    findings: Sequence[Finding] = ()
    """Those of all the jobs that it rests on, in every model."""


def request_of(snakemake: Any) -> dict[str, Any]:
    """A job as plain data, from what Snakemake gives a script."""
    files = {
        "inputs": dict(snakemake.input.items()),
        "outputs": dict(snakemake.output.items()),
        "wildcards": dict(snakemake.wildcards.items()),
        "log": snakemake.log[0],
    }
    return dict(json.loads(json.dumps(files)) | json.loads(snakemake.params.job))
