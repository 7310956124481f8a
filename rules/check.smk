# Check every input before any long step.
#
# No analysis reads a check's marker, or it would be rerun whenever any file changed. So the targets
# ask for the checks, which come first by having the top priority and asking for more cores than any
# machine has.

from crabstock.config.setting_doubts import outdated_defaults
from crabstock.preparation.model_tables.needs import Needs
from crabstock.stages.conditions import check_scopes

CHECK_INPUTS = plan.stage(
    "model_tables/check_inputs",
    writes={"passed": "inputs/checked_{scope}.txt"},
    when=lambda v: v.config.years,
    each=lambda v: {"scope": check_scopes(v)},
    sources=lambda v, scope: check_scopes(v)[scope],
    details=lambda v, scope: {
        "sources": check_scopes(v)[scope],
        "needs": Needs.of(v.config).model_dump_json() if v.config.has_model else None,
        "notes": outdated_defaults(v.config),
    },
    targets=("check",),
    log="inputs/check_{scope}",
)
CHECK_COMPANIONS = plan.stage(
    "companions/check_companions",
    writes={"passed": "companions/checked.txt"},
    when=lambda v: v.config.companions,
    targets=("check",),
    log="companions/check",
)


rule check:
    input:
        plan.target("check"),


rule check_inputs:
    input:
        unpack(CHECK_INPUTS.inputs),
    output:
        **CHECK_INPUTS.outputs,
    log:
        CHECK_INPUTS.log,
    wildcard_constraints:
        scope="files|with_example",
    priority: 1000
    localrule: True
    conda:
        "../envs/crabstock.yaml"
    threads: 1024
    shell:
        START


rule check_companions:
    input:
        unpack(CHECK_COMPANIONS.inputs),
    output:
        **CHECK_COMPANIONS.outputs,
    log:
        CHECK_COMPANIONS.log,
    priority: 1000
    localrule: True
    conda:
        "../envs/crabstock.yaml"
    threads: 1024
    shell:
        START
