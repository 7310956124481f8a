# Sensitivity scenarios and retrospective peels. Each ends in a status.json, whether or not it fails.

from crabstock.stages.files import (
    BASE_MODEL,
    FIT,
    FITTED_FILES,
    POSTERIOR,
    VARIANT_STATUS,
    tables_in,
)
from crabstock.stages.variants import fit_files, group_of, scenario_files, writer_in
from crabstock.workflow.plan import Input
from crabstock.workflow.stage import Maybe

PEEL = plan.stage(
    "variants/summarise_peel",
    reads={"fit": FIT},
    writes={"status": VARIANT_STATUS},
    when=lambda v: v.is_peel,
    for_variants=True,
)
SCENARIO = plan.stage(
    "variants/summarise_scenario",
    reads=FITTED_FILES | {"fit": FIT, "posterior": Maybe(POSTERIOR)},
    writes=tables_in(BASE_MODEL, "reference_points") | {"status": VARIANT_STATUS},
    when=lambda v: v.is_scenario,
    for_variants=True,
)
BY_NAME = plan.stage(
    "variants/variant_file",
    reads=lambda v, model, file: {
        "file": Input(plan.place(file, model), writer_in(plan, model, file))
    },
    details=lambda v, model, file: {"receipt": plan.receipt(writer_in(plan, model, file))},
    targets=(),
    log="models/{model}/asked_for/{file}",
)

plan.section("likelihoods", reads=fit_files, when=lambda v: v.config.is_fitted)
plan.section(
    "scenarios", reads=scenario_files, when=lambda v: v.config.is_fitted and v.config.scenarios
)


# Any step that a variant cannot share with the base, such as fit_model or sample_chain.2.
rule variant_step:
    input:
        unpack(lambda wildcards: plan.rule_inputs(plan.step(**wildcards))),
    output:
        receipt=plan.place("steps/{step}.json", "{model}"),
    log:
        plan.place("logs/models/{model}/{step}.log"),
    # An ensemble's pooling is long and waits for its members.
    priority: lambda wildcards: 5 * plan.variants[wildcards.model].is_sampled
    group:
        lambda wildcards: (
            None if plan.is_dry else group_of(plan.variants[wildcards.model], wildcards.step)
        )
    conda:
        "../envs/crabstock.yaml"
    resources:
        mem_mb=lambda wildcards: plan.step(**wildcards).stage.mem_mb,
        runtime=lambda wildcards: plan.step(**wildcards).stage.runtime,
    shell:
        START


rule summarise_scenario:
    input:
        unpack(lambda wildcards: plan.rule_inputs(plan.step("summarise_scenario", wildcards.model))),
    output:
        status=plan.place("status.json", "{model}"),
    log:
        plan.place("logs/models/{model}/summarise_scenario.log"),
    wildcard_constraints:
        model=r"(?!base/|peel_\d+/)[^/]+",
    priority: 5
    group:
        lambda wildcards: (
            None if plan.is_dry else group_of(plan.variants[wildcards.model], "summarise_scenario")
        )
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule summarise_peel:
    input:
        unpack(lambda wildcards: plan.rule_inputs(plan.step("summarise_peel", wildcards.model))),
    output:
        status=plan.place("status.json", "{model}"),
    log:
        plan.place("logs/models/{model}/summarise_peel.log"),
    wildcard_constraints:
        model=r"peel_\d+",
    group:
        lambda wildcards: None if plan.is_dry else wildcards.model
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


# This lets a variant's file be a target, or an input of a user's rule.
rule variant_file:
    input:
        unpack(BY_NAME.inputs),
    output:
        file=update(plan.place("{file}", "{model}")),
    log:
        BY_NAME.log,
    wildcard_constraints:
        file=r"(?!steps/|status\.json$).+",
    localrule: True
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
