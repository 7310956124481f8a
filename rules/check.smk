# Check every input before any long step.
#
# No rule may take a check's marker as an input. A plain input would rerun the rule whenever any file
# changed. An `ancient` one is worse: when the check is due, Snakemake 9.27 never asks whether the
# rule's other inputs changed, and keeps its stale results. So the targets ask for `CHECKS`, and the
# check comes first by having the top priority and asking for every core.

from crabstock.preparation.model_tables_needs import Needs
from crabstock.workflow.input_stages import check_scopes

CHECK_KEYS = [
    "data",
    "years",
    "sizes",
    "fleets",
    "surveys",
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
CHECK_STAGES = {
    scope: plan.stage("check_inputs", keys=CHECK_KEYS, sources=sources)
    for scope, sources in check_scopes(plan).items()
}
CHECKS = [f"{RESULTS}/inputs/checked_{scope}.txt" for scope in CHECK_STAGES] + COMPANION_CHECKS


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
    priority: 1000
    localrule: True
    conda:
        "../envs/analysis.yaml"
    threads: EVERY_CORE
    params:
        job=lambda wildcards: CHECK_STAGES[wildcards.scope].params(wildcards),
        sources=lambda wildcards: CHECK_STAGES[wildcards.scope].sources,
        needs=lambda wildcards: Needs.of(plan.config).model_dump_json(),
    script:
        "../scripts/check_inputs.py"
