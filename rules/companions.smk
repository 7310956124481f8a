# The analyses that need no length model: delay-difference, seasonal growth and the catch curve.

from crabstock.config.companions import COMPANION_SOURCES

COMPANIONS = f"{RESULTS}/companions"
COMPANION_TABLES = {
    "delay_difference": ["history", "reference_points", "projections"],
    "seasonal_growth": ["estimates", "cohorts", "sizes"],
    "catch_curve": ["survival", "ages"],
}
COMPANION_FILES = {
    name: {table: f"{COMPANIONS}/{name}/{table}.csv" for table in tables}
    | {"summary": f"{COMPANIONS}/{name}/summary.json"}
    for name, tables in COMPANION_TABLES.items()
}
COMPANION_SUMMARIES = {name: COMPANION_FILES[name]["summary"] for name in plan.config.companions}
COMPANION_CHECKS = [f"{COMPANIONS}/checked.txt"] if plan.config.companions else []

CHECK_COMPANIONS = plan.stage(
    "check_companions", list(COMPANION_SOURCES), list(COMPANION_SOURCES.values())
)
DELAY_DIFFERENCE = plan.stage("reconstruct_biomass", ["delay_difference"], ["catch_effort"])
SEASONAL_GROWTH = plan.stage("estimate_growth", ["seed", "seasonal_growth"], ["size_frequencies"])
CATCH_CURVE = plan.stage("estimate_survival", ["seed", "catch_curve"], ["aged_animals"])
# Like a curve typed into the config, these do not depend on `years`, so every peel shares them.
GROWTH_CURVES = plan.stage("supply_growth", ["seasonal_growth"], ["size_frequencies"])
# The table of curves, for each variant that takes its growth from it.
GROWTH_FILES = {
    name: GROWTH_CURVES.path("growth_curves.csv", name)
    for name, variant in plan.variants.items()
    if variant.has_model and variant.biology.growth_is_estimated
}

for name in plan.config.companions:
    plan.section(name, keys=[name, "stock.size_measure"], files=COMPANION_FILES[name])


rule check_companions:
    input:
        CHECK_COMPANIONS.source_files,
    output:
        passed=f"{COMPANIONS}/checked.txt",
    log:
        f"{LOGS}/companions/check.log",
    priority: 1000
    localrule: True
    conda:
        "../envs/analysis.yaml"
    threads: EVERY_CORE
    params:
        job=CHECK_COMPANIONS.params,
    script:
        "../scripts/check_companions.py"


rule reconstruct_biomass:
    input:
        DELAY_DIFFERENCE.source_files,
    output:
        **COMPANION_FILES["delay_difference"],
    log:
        f"{LOGS}/companions/reconstruct_biomass.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=DELAY_DIFFERENCE.params,
    script:
        "../scripts/reconstruct_biomass.py"


rule estimate_growth:
    input:
        SEASONAL_GROWTH.source_files,
    output:
        **COMPANION_FILES["seasonal_growth"],
    log:
        f"{LOGS}/companions/estimate_growth.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=SEASONAL_GROWTH.params,
    script:
        "../scripts/estimate_growth.py"


rule supply_growth:
    input:
        GROWTH_CURVES.source_files,
    output:
        curves=f"{INPUTS}/growth_curves.csv",
    log:
        f"{LOGS}/{{inputs}}/supply_growth.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=GROWTH_CURVES.params,
    script:
        "../scripts/supply_growth.py"


rule estimate_survival:
    input:
        CATCH_CURVE.source_files,
    output:
        **COMPANION_FILES["catch_curve"],
    log:
        f"{LOGS}/companions/estimate_survival.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=CATCH_CURVE.params,
    script:
        "../scripts/estimate_survival.py"


if not plan.config.has_model:

    rule summarise_companions:
        input:
            **COMPANION_SUMMARIES,
            sections=lambda wildcards: checked_sections(plan),
        output:
            summary=f"{RESULTS}/summary.json",
        log:
            f"{LOGS}/summarise_companions.log",
        conda:
            "../envs/analysis.yaml"
        params:
            job=plan.stage("summarise_companions", ["stock.name"]).params,
        script:
            "../scripts/summarise_companions.py"
