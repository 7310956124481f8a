"""Snakemake starts every job here. The stage's own script is named in its params."""

import json
import sys
from typing import Any

from crabstock.workflow.workers import perform

snakemake: Any

given = {
    "inputs": dict(snakemake.input.items()),
    "outputs": dict(snakemake.output.items()),
    "wildcards": dict(snakemake.wildcards.items()),
    "log": snakemake.log[0],
}
sys.exit(perform(given | json.loads(snakemake.params.job)))
