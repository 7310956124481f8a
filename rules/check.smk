"""Check every input before any long step.

No rule may take a check's marker as an input. A plain input would rerun the rule whenever any file
changed. An `ancient` one is worse: when the check is due, Snakemake 9.27 never asks whether the
rule's other inputs changed, and keeps its stale results. So the targets ask for `CHECKS`, and the
check comes first by having the top priority and asking for every core.
"""

from crabstock.config.sources import simulated_sources, sources_in_use
from crabstock.paths import WORKFLOW
from crabstock.preparation.model_tables_needs import MODEL_TABLES, Needs

CHECKED = []  # Empty, so that `ancient(CHECKED)` makes no dependency.
EVERY_CORE = 1024  # Snakemake scales this down to --cores.
CHECK_KEYS = [
    "data",
    "years",
    "sizes",
    "fleets",
    "indices",
    "samples",
    "logbook",
    "targeting",
    "pot_offset",
    "catch_rates",
    "recreational",
    "beam_trawl",
    "observers",
]


def check_scopes():
    """The sources that each check reads. Users' own files do not wait for the simulator."""
    in_use, simulated = sources_in_use(plan.config), simulated_sources(plan.config)
    given = [name for name in in_use if name not in simulated]
    raw_files = [file for name in given if name not in MODEL_TABLES for file in plan.files(name)]
    mixed = simulated and not all(Path(f).is_relative_to(WORKFLOW / "data") for f in raw_files)
    return {"files": given} | ({"with_example": in_use} if mixed else {})


CHECK_STAGES = {
    scope: plan.stage("check_inputs", keys=CHECK_KEYS, sources=sources)
    for scope, sources in check_scopes().items()
}
CHECKS = [f"{RESULTS}/inputs/checked_{scope}.txt" for scope in CHECK_STAGES]


rule check:
    input:
        CHECKS,


rule check_inputs:
    input:
        lambda wildcards: CHECK_STAGES[wildcards.scope].source_files(wildcards),
    output:
        passed=f"{RESULTS}/inputs/checked_{{scope}}.txt",
    log:
        f"{LOGS}/inputs/check_{{scope}}.log",
    wildcard_constraints:
        scope="|".join(CHECK_STAGES),
    params:
        job=lambda wildcards: CHECK_STAGES[wildcards.scope].params(wildcards),
        sources=lambda wildcards: CHECK_STAGES[wildcards.scope].sources,
        needs=Needs.of(plan.config).model_dump_json(),
    localrule: True
    priority: 1000
    threads: EVERY_CORE
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/check_inputs.py"
