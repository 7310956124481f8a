# From pot days to standardised catch rates.

from crabstock.config.sources import simulated_sources
from crabstock.workflow.stage import Maybe

POT_DAYS = {
    "records": "inputs/confidential/catch_rate_records.parquet",
    "pots": Maybe("inputs/pots.csv"),
}

POT_OFFSET = plan.stage(
    "catch_rates/estimate_pots",
    writes={"pots": "inputs/pots.csv", "notes": "inputs/pots.json"},
    when=lambda v: v.has_catch_rates and v.config.pot_offset,
    for_variants=True,
    log="inputs/estimate_pots",
)
CATCH_RATES = plan.stage(
    "catch_rates/standardise_catch_rates",
    reads=POT_DAYS,
    writes={
        "indices": "inputs/catch_rate_indices.csv",
        "annual": "inputs/annual_catch_rates.csv",
        "monthly": "inputs/monthly_catch_rates.csv",
        "fleets": "inputs/fleet_catch_rates.csv",
        "nominal": "inputs/fleet_nominal_rates.csv",
        "power": "inputs/fishing_power.csv",
        "residuals": "inputs/catch_rate_residuals.csv",
        "model": "inputs/catch_rate_model.json",
        "coefficients": "inputs/catch_rate_coefficients.csv",
    },
    for_variants=True,
    log="inputs/standardise_catch_rates",
    mem_mb=3000,
)
REGIONS = plan.stage(
    "catch_rates/standardise_regions",
    reads=POT_DAYS,
    writes={
        "annual": "inputs/regional_catch_rates.csv",
        "monthly": "inputs/regional_monthly_catch_rates.csv",
        "notes": "inputs/regional_catch_rates.json",
    },
    for_variants=True,
    log="inputs/standardise_regions",
    mem_mb=3000,
)
INFLUENCE = plan.stage(
    "catch_rates/explain_catch_rates",
    reads=POT_DAYS,
    writes={"steps": "inputs/catch_rate_steps.csv", "influence": "inputs/catch_rate_influence.csv"},
    for_variants=True,
    log="inputs/explain_catch_rates",
    mem_mb=3000,
)

plan.section(
    "catch_rates",
    reads={
        **CATCH_RATES.files("annual", "monthly", "fleets", "residuals", "model", "coefficients"),
        "pots": Maybe("inputs/pots.csv"),
        "pot_counts": Maybe("inputs/pots.json"),
        "truth": Maybe(
            "example/truth_indices.csv", lambda v: "logbook" in simulated_sources(v.config)
        ),
    },
)
plan.section(
    "regional_catch_rates",
    reads=REGIONS.files("annual", "notes") | CATCH_RATES.files("power", "model"),
)
plan.section("influence", reads=INFLUENCE.writes)


rule estimate_pots:
    input:
        unpack(POT_OFFSET.inputs),
    output:
        **POT_OFFSET.outputs,
    log:
        POT_OFFSET.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **POT_OFFSET.resources,
    shell:
        START


rule standardise_catch_rates:
    input:
        unpack(CATCH_RATES.inputs),
    output:
        **CATCH_RATES.outputs,
    log:
        CATCH_RATES.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **CATCH_RATES.resources,
    shell:
        START


rule standardise_regions:
    input:
        unpack(REGIONS.inputs),
    output:
        **REGIONS.outputs,
    log:
        REGIONS.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **REGIONS.resources,
    shell:
        START


rule explain_catch_rates:
    input:
        unpack(INFLUENCE.inputs),
    output:
        **INFLUENCE.outputs,
    log:
        INFLUENCE.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **INFLUENCE.resources,
    shell:
        START
