"""Recreational surveys, the beam-trawl survey and observers' size samples."""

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
        checked=ancient(CHECKED),
    output:
        monthly=f"{INPUTS}/recreational_harvest.csv",
        annual=f"{INPUTS}/recreational_annual.csv",
        surveys=f"{INPUTS}/recreational_surveys.csv",
        audit=f"{INPUTS}/recreational_audit.csv",
    log:
        f"{LOGS}/{{inputs}}/reconstruct_recreational.log",
    params:
        job=RECREATIONAL.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/reconstruct_recreational.py"


rule analyse_beam_trawl:
    input:
        tows_and_crabs=BEAM_TRAWL.source_files,
        checked=ancient(CHECKED),
    output:
        indices=f"{INPUTS}/survey_indices.csv",
        sizes=f"{INPUTS}/survey_sizes.csv",
        summary=f"{INPUTS}/survey_summary.csv",
        audit=f"{INPUTS}/survey_audit.csv",
    log:
        f"{LOGS}/{{inputs}}/analyse_beam_trawl.log",
    params:
        job=BEAM_TRAWL.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/analyse_beam_trawl.py"


rule bin_observer_sizes:
    input:
        tallies=OBSERVERS.source_files,
        checked=ancient(CHECKED),
    output:
        sizes=f"{INPUTS}/observer_sizes.csv",
        audit=f"{INPUTS}/observer_audit.csv",
    log:
        f"{LOGS}/{{inputs}}/bin_observer_sizes.log",
    params:
        job=OBSERVERS.params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/bin_observer_sizes.py"
