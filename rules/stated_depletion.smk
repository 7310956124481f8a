# Procedures tested from a stated depletion, with no index and no fit.

from crabstock.stages.files import MODEL_FILES, numbered, tables_in
from crabstock.stages.documents import summary_inputs

STOCKS = plan.stage(
    "stated_depletion/solve_depletion",
    reads=MODEL_FILES,
    writes=tables_in("stated_depletion", "stocks", "trajectories"),
    when=lambda v: v.config.stated_depletion,
)
FROM_DEPLETION = plan.stage(
    "stated_depletion/simulate_from_depletion",
    reads=MODEL_FILES | STOCKS.files("stocks"),
    writes={"scores": "stated_depletion/parts/scores_{ratio}_{case}.csv"},
    each=lambda v: {
        "ratio": numbered(v.config.stated_depletion.exploitable_ratios),
        "case": numbered(v.config.procedures.cases),
    },
    log="simulate_from_depletion_{ratio}_{case}",
)
SCORES = plan.stage(
    "stated_depletion/gather_scores",
    reads=FROM_DEPLETION.writes,
    writes=tables_in("stated_depletion", "procedures"),
)
STATED_SUMMARY = plan.stage(
    "stated_depletion/summarise_depletion",
    reads=lambda v: STOCKS.writes | SCORES.writes | summary_inputs(plan),
    writes={"summary": "summary.json"},
    when=STOCKS.stage.when,
)

plan.section("stated_depletion", reads=STOCKS.writes | SCORES.writes)


rule solve_depletion:
    input:
        unpack(STOCKS.inputs),
    output:
        **STOCKS.outputs,
    log:
        STOCKS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule simulate_from_depletion:
    input:
        unpack(FROM_DEPLETION.inputs),
    output:
        **FROM_DEPLETION.outputs,
    log:
        FROM_DEPLETION.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule gather_scores:
    input:
        unpack(SCORES.inputs),
    output:
        **SCORES.outputs,
    log:
        SCORES.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


if STATED_SUMMARY.applies():

    rule summarise_depletion:
        input:
            unpack(STATED_SUMMARY.inputs),
        output:
            **STATED_SUMMARY.outputs,
        log:
            STATED_SUMMARY.log,
        conda:
            "../envs/crabstock.yaml"
        shell:
            START
