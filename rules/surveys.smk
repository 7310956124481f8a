# Recreational surveys, the beam-trawl survey and observers' size samples.

from crabstock.workflow.boat_counts import harvest_boats

RECREATIONAL = plan.step("surveys/reconstruct_recreational")
BEAM_TRAWL = plan.step("surveys/analyse_beam_trawl")
OBSERVERS = plan.step("surveys/bin_observer_sizes")

if plan.uses("recreational"):
    plan.section(
        "recreational",
        annual="inputs/recreational_annual.csv",
        surveys="inputs/recreational_surveys.csv",
        audit="inputs/recreational_audit.csv",
        commercial="inputs/commercial_harvest.csv",
        **harvest_boats(plan),
    )

surveyed = {}
if plan.uses("beam_trawl"):
    surveyed["tow_audit"] = "inputs/survey_audit.csv"
    if not plan.uses("indices"):
        surveyed["summary"] = "inputs/survey_summary.csv"
    if not plan.uses("size_compositions"):
        surveyed["tow_sizes"] = "inputs/survey_sizes.csv"
if plan.uses("observers"):
    surveyed["observer_audit"] = "inputs/observer_audit.csv"
    surveyed["observer_sizes"] = "inputs/observer_sizes.csv"
if surveyed:
    plan.section("survey", **surveyed)


rule reconstruct_recreational:
    input:
        **RECREATIONAL.reads(
            commercial="inputs/commercial_harvest.csv", catch_rates="inputs/annual_catch_rates.csv"
        ),
    output:
        **RECREATIONAL.writes(
            monthly="inputs/recreational_harvest.csv",
            annual="inputs/recreational_annual.csv",
            surveys="inputs/recreational_surveys.csv",
            audit="inputs/recreational_audit.csv",
        ),
    log:
        f"{RESULTS}/logs/inputs/reconstruct_recreational.log",
    conda:
        "../envs/analysis.yaml"
    resources:
        **RECREATIONAL.resources,
    params:
        job=RECREATIONAL.params,
    script:
        "../scripts/start_job.py"


rule analyse_beam_trawl:
    input:
        **BEAM_TRAWL.reads(),
    output:
        **BEAM_TRAWL.writes(
            indices="inputs/survey_indices.csv",
            sizes="inputs/survey_sizes.csv",
            summary="inputs/survey_summary.csv",
            audit="inputs/survey_audit.csv",
        ),
    log:
        f"{RESULTS}/logs/inputs/analyse_beam_trawl.log",
    conda:
        "../envs/analysis.yaml"
    resources:
        **BEAM_TRAWL.resources,
    params:
        job=BEAM_TRAWL.params,
    script:
        "../scripts/start_job.py"


rule bin_observer_sizes:
    input:
        **OBSERVERS.reads(),
    output:
        **OBSERVERS.writes(
            sizes="inputs/observer_sizes.csv",
            indices="inputs/observer_indices.csv",
            audit="inputs/observer_audit.csv",
        ),
    log:
        f"{RESULTS}/logs/inputs/bin_observer_sizes.log",
    conda:
        "../envs/analysis.yaml"
    resources:
        **OBSERVERS.resources,
    params:
        job=OBSERVERS.params,
    script:
        "../scripts/start_job.py"
