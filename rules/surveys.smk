# Recreational surveys, the beam-trawl survey and observers' size samples.

from crabstock.workflow.stage import Maybe

RECREATIONAL = plan.stage(
    "surveys/reconstruct_recreational",
    reads={
        "commercial": "inputs/commercial_harvest.csv",
        "catch_rates": "inputs/annual_catch_rates.csv",
    },
    writes={
        "monthly": "inputs/recreational_harvest.csv",
        "annual": "inputs/recreational_annual.csv",
        "surveys": "inputs/recreational_surveys.csv",
        "audit": "inputs/recreational_audit.csv",
    },
    when=lambda v: v.uses("recreational"),
    for_variants=True,
    log="inputs/reconstruct_recreational",
)
BEAM_TRAWL = plan.stage(
    "surveys/analyse_beam_trawl",
    writes={name: f"inputs/survey_{name}.csv" for name in ("indices", "sizes", "summary", "audit")},
    when=lambda v: v.uses("beam_trawl"),
    for_variants=True,
    log="inputs/analyse_beam_trawl",
)
OBSERVERS = plan.stage(
    "surveys/bin_observer_sizes",
    writes={name: f"inputs/observer_{name}.csv" for name in ("sizes", "indices", "audit")},
    when=lambda v: v.uses("observers"),
    for_variants=True,
    log="inputs/bin_observer_sizes",
)

plan.section(
    "recreational",
    reads={
        **RECREATIONAL.files("annual", "surveys", "audit"),
        "commercial": "inputs/commercial_harvest.csv",
    },
)
plan.section(
    "survey",
    reads={
        "tow_audit": Maybe("inputs/survey_audit.csv"),
        "summary": Maybe("inputs/survey_summary.csv", lambda v: v.derives("indices", "beam_trawl")),
        "tow_sizes": Maybe(
            "inputs/survey_sizes.csv", lambda v: v.derives("size_compositions", "beam_trawl")
        ),
        "observer_audit": Maybe("inputs/observer_audit.csv"),
        "observer_sizes": Maybe("inputs/observer_sizes.csv"),
    },
    when=lambda v: v.uses("beam_trawl") or v.uses("observers"),
)


rule reconstruct_recreational:
    input:
        unpack(RECREATIONAL.inputs),
    output:
        **RECREATIONAL.outputs,
    log:
        RECREATIONAL.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **RECREATIONAL.resources,
    shell:
        START


rule analyse_beam_trawl:
    input:
        unpack(BEAM_TRAWL.inputs),
    output:
        **BEAM_TRAWL.outputs,
    log:
        BEAM_TRAWL.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **BEAM_TRAWL.resources,
    shell:
        START


rule bin_observer_sizes:
    input:
        unpack(OBSERVERS.inputs),
    output:
        **OBSERVERS.outputs,
    log:
        OBSERVERS.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **OBSERVERS.resources,
    shell:
        START
