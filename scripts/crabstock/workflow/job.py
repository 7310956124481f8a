"""What a script's `run` function is given beside its settings."""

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
