# The analyses that need no length model: delay-difference, seasonal growth and the catch curve.

from crabstock.stages.files import companion_files
from crabstock.stages.documents import summary_inputs
from crabstock.workflow.stage import Maybe

CATCH_CURVE_MODEL = plan.config.catch_curve.model if plan.config.catch_curve else 3
MIXTURE_TABLES = {1: ["growth", "sizes", "index"], 2: ["growth", "sizes"], 3: []}


DELAY_DIFFERENCE = plan.stage(
    "companions/reconstruct_biomass",
    writes=companion_files("delay_difference", "history", "reference_points", "projections"),
    when=lambda v: v.config.delay_difference,
    log="companions/reconstruct_biomass",
)
SEASONAL_GROWTH = plan.stage(
    "companions/estimate_growth",
    writes=companion_files("seasonal_growth", "estimates", "cohorts", "sizes"),
    when=lambda v: v.config.seasonal_growth,
    log="companions/estimate_growth",
    runtime=60,
)
CATCH_CURVE = plan.stage(
    "companions/estimate_survival",
    writes=companion_files("catch_curve", "survival", "ages", *MIXTURE_TABLES[CATCH_CURVE_MODEL]),
    when=lambda v: v.config.catch_curve,
    log="companions/estimate_survival",
)
GROWTH_CURVES = plan.stage(
    "companions/supply_growth",
    writes={"curves": "inputs/growth_curves.csv"},
    when=lambda v: v.config.has_model and v.config.biology.growth_is_estimated,
    for_variants=True,
    log="inputs/supply_growth",
)
SUMMARY_ALONE = plan.stage(
    "companions/summarise_companions",
    reads=lambda v: summary_inputs(plan)
    | {"rates": Maybe("report/catch_rates"), "landings": Maybe("report/landings")},
    writes={"summary": "summary.json"},
    when=lambda v: not v.config.has_model,
)

plan.section("delay_difference", reads=DELAY_DIFFERENCE.writes)
plan.section("seasonal_growth", reads=SEASONAL_GROWTH.writes)
plan.section("catch_curve", reads=CATCH_CURVE.writes)


rule reconstruct_biomass:
    input:
        unpack(DELAY_DIFFERENCE.inputs),
    output:
        **DELAY_DIFFERENCE.outputs,
    log:
        DELAY_DIFFERENCE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule estimate_growth:
    input:
        unpack(SEASONAL_GROWTH.inputs),
    output:
        **SEASONAL_GROWTH.outputs,
    log:
        SEASONAL_GROWTH.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **SEASONAL_GROWTH.resources,
    shell:
        START


rule estimate_survival:
    input:
        unpack(CATCH_CURVE.inputs),
    output:
        **CATCH_CURVE.outputs,
    log:
        CATCH_CURVE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule supply_growth:
    input:
        unpack(GROWTH_CURVES.inputs),
    output:
        **GROWTH_CURVES.outputs,
    log:
        GROWTH_CURVES.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **GROWTH_CURVES.resources,
    shell:
        START


if SUMMARY_ALONE.applies():

    rule summarise_companions:
        input:
            unpack(SUMMARY_ALONE.inputs),
        output:
            **SUMMARY_ALONE.outputs,
        log:
            SUMMARY_ALONE.log,
        conda:
            "../envs/crabstock.yaml"
        shell:
            START
