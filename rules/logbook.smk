"""From commercial logbooks to harvest and standardised catch rates."""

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


def pots_if_offset(wildcards):
    """The table of pots, or nothing for a variant with no pot offset."""
    variant = variant_of(wildcards)
    return [POT_OFFSET.path("pots.csv", variant)] if plan.variants[variant].pot_offset else []


rule read_logbook:
    input:
        logbook=READ_LOGBOOK.source_files,
        checked=ancient(CHECKED),
    output:
        rows=f"{INPUTS}/confidential/logbook.parquet",
    log:
        f"{LOGS}/{{inputs}}/read_logbook.log",
    params:
        job=READ_LOGBOOK.params,
    conda:
        "../envs/analysis.yaml"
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
    params:
        job=COMMERCIAL_HARVEST.params,
    conda:
        "../envs/analysis.yaml"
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
    params:
        job=CLEAN_LOGBOOK.params,
    conda:
        "../envs/analysis.yaml"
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
    params:
        job=TARGETING.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/describe_targeting.py"


rule estimate_pots:
    input:
        tables=POT_OFFSET.source_files,
        checked=ancient(CHECKED),
    output:
        pots=f"{INPUTS}/pots.csv",
        notes=f"{INPUTS}/pots.json",
    log:
        f"{LOGS}/{{inputs}}/estimate_pots.log",
    params:
        job=POT_OFFSET.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/estimate_pots.py"


rule standardise_catch_rates:
    input:
        records=CLEAN_LOGBOOK.file("confidential/catch_rate_records.parquet"),
        pots=pots_if_offset,
    output:
        indices=f"{INPUTS}/catch_rate_indices.csv",
        annual=f"{INPUTS}/annual_catch_rates.csv",
        monthly=f"{INPUTS}/monthly_catch_rates.csv",
        fleets=f"{INPUTS}/fleet_catch_rates.csv",
        power=f"{INPUTS}/fishing_power.csv",
        residuals=f"{INPUTS}/catch_rate_residuals.csv",
        model=f"{INPUTS}/catch_rate_model.json",
    log:
        f"{LOGS}/{{inputs}}/standardise_catch_rates.log",
    params:
        job=CATCH_RATES.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/standardise_catch_rates.py"


rule standardise_regions:
    input:
        records=CLEAN_LOGBOOK.file("confidential/catch_rate_records.parquet"),
        pots=pots_if_offset,
    output:
        annual=f"{INPUTS}/regional_catch_rates.csv",
        monthly=f"{INPUTS}/regional_monthly_catch_rates.csv",
        notes=f"{INPUTS}/regional_catch_rates.json",
    log:
        f"{LOGS}/{{inputs}}/standardise_regions.log",
    params:
        job=REGIONAL_CATCH_RATES.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/standardise_regions.py"
