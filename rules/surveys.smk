# Recreational surveys, the beam-trawl survey and observers' size samples.

from crabstock.workflow.boat_counts import HARVEST_KEYS, harvest_boats

# Other rules ask for a stage's files only where `plan.uses` its source.
RECREATIONAL = plan.stage(
    "reconstruct_recreational",
    keys=["years", "recreational"],
    sources=["recreational"],
    after=[COMMERCIAL_HARVEST, CATCH_RATES],
)
BEAM_TRAWL = plan.stage(
    "analyse_beam_trawl",
    keys=["years", "sizes", "beam_trawl", "indices"],
    sources=["beam_trawl", "beam_trawl_crabs"],
)
OBSERVERS = plan.stage(
    "bin_observer_sizes", keys=["years", "sizes", "observers"], sources=["observers"]
)


rule reconstruct_recreational:
    input:
        surveys=RECREATIONAL.source_files,
        commercial=COMMERCIAL_HARVEST.file("commercial_harvest.csv"),
        catch_rates=CATCH_RATES.file("annual_catch_rates.csv"),
    output:
        monthly=f"{INPUTS}/recreational_harvest.csv",
        annual=f"{INPUTS}/recreational_annual.csv",
        surveys=f"{INPUTS}/recreational_surveys.csv",
        audit=f"{INPUTS}/recreational_audit.csv",
    log:
        f"{LOGS}/{{inputs}}/reconstruct_recreational.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=RECREATIONAL.params,
    script:
        "../scripts/reconstruct_recreational.py"


rule analyse_beam_trawl:
    input:
        tows_and_crabs=BEAM_TRAWL.source_files,
    output:
        indices=f"{INPUTS}/survey_indices.csv",
        sizes=f"{INPUTS}/survey_sizes.csv",
        summary=f"{INPUTS}/survey_summary.csv",
        audit=f"{INPUTS}/survey_audit.csv",
    log:
        f"{LOGS}/{{inputs}}/analyse_beam_trawl.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=BEAM_TRAWL.params,
    script:
        "../scripts/analyse_beam_trawl.py"


rule bin_observer_sizes:
    input:
        tallies=OBSERVERS.source_files,
    output:
        sizes=f"{INPUTS}/observer_sizes.csv",
        indices=f"{INPUTS}/observer_indices.csv",
        audit=f"{INPUTS}/observer_audit.csv",
    log:
        f"{LOGS}/{{inputs}}/bin_observer_sizes.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=OBSERVERS.params,
    script:
        "../scripts/bin_observer_sizes.py"


if plan.uses("recreational"):
    plan.section(
        "recreational",
        keys=HARVEST_KEYS,
        files={
            name: RECREATIONAL.path(f"recreational_{name}.csv")
            for name in ("annual", "surveys", "audit")
        }
        | {"commercial": COMMERCIAL_HARVEST.path("commercial_harvest.csv")}
        | harvest_boats(plan),
    )

SURVEY_FILES = {}
if plan.uses("beam_trawl"):
    SURVEY_FILES["tow_audit"] = BEAM_TRAWL.path("survey_audit.csv")
    if not plan.uses("indices"):
        SURVEY_FILES["summary"] = BEAM_TRAWL.path("survey_summary.csv")
    if not plan.uses("size_compositions"):
        SURVEY_FILES["tow_sizes"] = BEAM_TRAWL.path("survey_sizes.csv")
if plan.uses("observers"):
    SURVEY_FILES["observer_audit"] = OBSERVERS.path("observer_audit.csv")
    SURVEY_FILES["observer_sizes"] = OBSERVERS.path("observer_sizes.csv")
if SURVEY_FILES:
    plan.section(
        "survey", keys=["years", "sizes", "samples", "stock.size_measure"], files=SURVEY_FILES
    )
