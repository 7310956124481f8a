# What changed since an earlier assessment, and what each change did to the advice.

from crabstock.stages.bridge import (
    AFTER,
    BEFORE,
    COMPARED,
    PREVIOUS,
    earlier_of,
    revision_details,
    step_details,
    step_files,
    steps_of,
)
from crabstock.stages.files import tables_in

TAKEN = plan.stage(
    "bridge/take_previous",
    reads=lambda v: {"files": earlier_of(v.config).on_disk()},
    writes=PREVIOUS,
    when=lambda v: v.config.is_fitted and v.config.previous_results,
    details=lambda v: {"place": v.config.previous_results},
)
STEP = plan.stage(
    "bridge/refit_step",
    reads=lambda v, change: step_files(change),
    writes={"outcome": "bridge/parts/{change}.json"},
    when=TAKEN.stage.when,
    each=lambda v: {"change": steps_of(plan)},
    details=lambda v, change: step_details(plan, change),
    log="bridge/{change}",
    runtime=60,
)
BRIDGE = plan.stage(
    "bridge/gather_steps",
    reads={"outcomes": STEP.writes["outcome"], **BEFORE, **AFTER},
    writes=tables_in("bridge", "steps", "trajectories", "revisions"),
    details=lambda v: revision_details(plan),
    targets=("bridge", "all"),
    log="bridge/gather_steps",
)

plan.section("changes", reads=COMPARED)
plan.section("bridge", reads=BRIDGE.writes | {"summary": PREVIOUS["summary"]})


rule bridge:
    input:
        lambda wildcards: earlier_of(plan.config) and plan.target("bridge")(wildcards),


rule take_previous:
    input:
        unpack(TAKEN.inputs),
    output:
        **TAKEN.outputs,
    log:
        TAKEN.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule refit_step:
    input:
        unpack(STEP.inputs),
    output:
        **STEP.outputs,
    log:
        STEP.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **STEP.resources,
    shell:
        START


rule gather_steps:
    input:
        unpack(BRIDGE.inputs),
    output:
        **BRIDGE.outputs,
    log:
        BRIDGE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
