# From commercial logbooks to harvest and standardised catch rates.

from crabstock.config.sources import example_file, simulated_sources

# Reading does not depend on the years, so every peel and scenario shares it.
READ_LOGBOOK = plan.stage("read_logbook", keys=["logbook.extra_columns"], sources=["logbook"])
COMMERCIAL_HARVEST = plan.stage(
    "sum_commercial_harvest", keys=["years", "logbook"], sources=["regions"], after=[READ_LOGBOOK]
)
CLEAN_LOGBOOK = plan.stage(
    "clean_logbook",
    keys=[
        "years",
        "logbook",
        "targeting.cutoff",
        "targeting.other_species_weight",
        "catch_rates.extra_fixed_terms",
        "catch_rates.extra_random_terms",
    ],
    sources=["regions"],
    after=[READ_LOGBOOK],
)
TARGETING = plan.stage(
    "describe_targeting", keys=["seed", "logbook", "targeting"], after=[CLEAN_LOGBOOK]
)
POT_OFFSET = plan.stage(
    "estimate_pots", keys=["years", "pot_offset"], sources=["regions", "pot_counts"]
)
CATCH_RATES = plan.stage(
    "standardise_catch_rates",
    keys=["years", "catch_rates", "logbook.region_fleets", "logbook.default_fleet"],
    after=[CLEAN_LOGBOOK, POT_OFFSET],
)
REGIONAL_CATCH_RATES = plan.stage(
    "standardise_regions", keys=["years", "catch_rates"], after=[CLEAN_LOGBOOK, POT_OFFSET]
)
INFLUENCE = plan.stage(
    "explain_catch_rates", keys=["years", "catch_rates"], after=[CLEAN_LOGBOOK, POT_OFFSET]
)

USES_CATCH_RATES = (
    plan.uses("logbook")
    and plan.config.catch_rates is not None
    and (plan.config.data.indices is None or plan.uses("recreational"))
)
LOGBOOK_SECTION_KEYS = ["years", "report.min_boats"]

if plan.uses("logbook"):
    audits = {}
    if plan.config.data.harvest is None:
        audits["landings_audit"] = COMMERCIAL_HARVEST.path("landings_audit.csv")
        audits["landings"] = COMMERCIAL_HARVEST.path("landings.json")
    if USES_CATCH_RATES:
        audits["cleaning_audit"] = CLEAN_LOGBOOK.path("cleaning_audit.csv")
        audits["cleaning"] = CLEAN_LOGBOOK.path("cleaning.json")
    if audits:
        plan.section("cleaning", keys=LOGBOOK_SECTION_KEYS, files=audits)

if USES_CATCH_RATES:
    rate_files = {
        "annual": CATCH_RATES.path("annual_catch_rates.csv"),
        "monthly": CATCH_RATES.path("monthly_catch_rates.csv"),
        "fleets": CATCH_RATES.path("fleet_catch_rates.csv"),
        "residuals": CATCH_RATES.path("catch_rate_residuals.csv"),
        "model": CATCH_RATES.path("catch_rate_model.json"),
    }
    if plan.config.pot_offset is not None:
        rate_files["pots"] = POT_OFFSET.path("pots.csv")
        rate_files["pot_counts"] = POT_OFFSET.path("pots.json")
    if "logbook" in simulated_sources(plan.config):
        rate_files["truth"] = example_file(plan.config, "truth_indices")
    plan.section("catch_rates", keys=[*LOGBOOK_SECTION_KEYS, "catch_rates.index"], files=rate_files)
    plan.section(
        "regional_catch_rates",
        keys=LOGBOOK_SECTION_KEYS,
        files={
            "annual": REGIONAL_CATCH_RATES.path("regional_catch_rates.csv"),
            "notes": REGIONAL_CATCH_RATES.path("regional_catch_rates.json"),
            "power": CATCH_RATES.path("fishing_power.csv"),
        },
    )
    plan.section(
        "influence",
        keys=LOGBOOK_SECTION_KEYS,
        files={name: INFLUENCE.path(f"catch_rate_{name}.csv") for name in ("steps", "influence")},
    )
    if plan.config.targeting is not None:
        plan.section(
            "targeting",
            keys=LOGBOOK_SECTION_KEYS,
            files={
                "mixture": TARGETING.path("targeting_mixture.json"),
                "shares": TARGETING.path("targeting_shares.csv"),
                "rates": TARGETING.path("targeting_catch_rates.csv"),
                "cleaning": CLEAN_LOGBOOK.path("cleaning.json"),
            },
        )


# The table of pots, or nothing for a variant with no pot offset.
POTS = {
    name: [POT_OFFSET.path("pots.csv", name)] if variant.pot_offset else []
    for name, variant in plan.variants.items()
}


rule read_logbook:
    input:
        logbook=READ_LOGBOOK.source_files,
    output:
        rows=f"{INPUTS}/confidential/logbook.parquet",
    log:
        f"{LOGS}/{{inputs}}/read_logbook.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=READ_LOGBOOK.params,
    script:
        "../scripts/read_logbook.py"


rule sum_commercial_harvest:
    input:
        regions=COMMERCIAL_HARVEST.source_files,
        rows=READ_LOGBOOK.file("confidential/logbook.parquet"),
    output:
        harvest=f"{INPUTS}/commercial_harvest.csv",
        boats=f"{INPUTS}/commercial_boats.csv",
        audit=f"{INPUTS}/landings_audit.csv",
        notes=f"{INPUTS}/landings.json",
    log:
        f"{LOGS}/{{inputs}}/sum_commercial_harvest.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=COMMERCIAL_HARVEST.params,
    script:
        "../scripts/sum_commercial_harvest.py"


rule clean_logbook:
    input:
        regions=CLEAN_LOGBOOK.source_files,
        rows=READ_LOGBOOK.file("confidential/logbook.parquet"),
    output:
        audit=f"{INPUTS}/cleaning_audit.csv",
        notes=f"{INPUTS}/cleaning.json",
        days=f"{INPUTS}/confidential/pot_days.parquet",
        records=f"{INPUTS}/confidential/catch_rate_records.parquet",
        dropped=f"{INPUTS}/confidential/dropped_rows.parquet",
    log:
        f"{LOGS}/{{inputs}}/clean_logbook.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=CLEAN_LOGBOOK.params,
    script:
        "../scripts/clean_logbook.py"


rule describe_targeting:
    input:
        days=CLEAN_LOGBOOK.file("confidential/pot_days.parquet"),
    output:
        mixture=f"{INPUTS}/targeting_mixture.json",
        shares=f"{INPUTS}/targeting_shares.csv",
        rates=f"{INPUTS}/targeting_catch_rates.csv",
    log:
        f"{LOGS}/{{inputs}}/describe_targeting.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=TARGETING.params,
    script:
        "../scripts/describe_targeting.py"


rule estimate_pots:
    input:
        tables=POT_OFFSET.source_files,
    output:
        pots=f"{INPUTS}/pots.csv",
        notes=f"{INPUTS}/pots.json",
    log:
        f"{LOGS}/{{inputs}}/estimate_pots.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=POT_OFFSET.params,
    script:
        "../scripts/estimate_pots.py"


rule standardise_catch_rates:
    input:
        records=CLEAN_LOGBOOK.file("confidential/catch_rate_records.parquet"),
        pots=lambda wildcards: POTS[variant_of(wildcards)],
    output:
        indices=f"{INPUTS}/catch_rate_indices.csv",
        annual=f"{INPUTS}/annual_catch_rates.csv",
        monthly=f"{INPUTS}/monthly_catch_rates.csv",
        fleets=f"{INPUTS}/fleet_catch_rates.csv",
        nominal=f"{INPUTS}/fleet_nominal_rates.csv",
        power=f"{INPUTS}/fishing_power.csv",
        residuals=f"{INPUTS}/catch_rate_residuals.csv",
        model=f"{INPUTS}/catch_rate_model.json",
    log:
        f"{LOGS}/{{inputs}}/standardise_catch_rates.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=CATCH_RATES.params,
    script:
        "../scripts/standardise_catch_rates.py"


rule standardise_regions:
    input:
        records=CLEAN_LOGBOOK.file("confidential/catch_rate_records.parquet"),
        pots=lambda wildcards: POTS[variant_of(wildcards)],
    output:
        annual=f"{INPUTS}/regional_catch_rates.csv",
        monthly=f"{INPUTS}/regional_monthly_catch_rates.csv",
        notes=f"{INPUTS}/regional_catch_rates.json",
    log:
        f"{LOGS}/{{inputs}}/standardise_regions.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=REGIONAL_CATCH_RATES.params,
    script:
        "../scripts/standardise_regions.py"


rule explain_catch_rates:
    input:
        records=CLEAN_LOGBOOK.file("confidential/catch_rate_records.parquet"),
        pots=lambda wildcards: POTS[variant_of(wildcards)],
    output:
        steps=f"{INPUTS}/catch_rate_steps.csv",
        influence=f"{INPUTS}/catch_rate_influence.csv",
    log:
        f"{LOGS}/{{inputs}}/explain_catch_rates.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=INFLUENCE.params,
    script:
        "../scripts/explain_catch_rates.py"
