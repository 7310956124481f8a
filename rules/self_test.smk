# Bias and coverage on data that are simulated from the best fit.

from crabstock.diagnostics.batches import batches
from crabstock.stages.files import FITTED_FILES, PARAMETERS, tables_in
from crabstock.workflow.plan import Task

REFITS = plan.stage(
    "diagnostics/refit_simulated",
    reads=FITTED_FILES,
    writes={"refits": "self_test/parts/{batch}.csv"},
    each=lambda v: {"batch": batches(v.config.self_test.data_sets)},
    targets=("self_test",),
    log="self_test/{batch}",
    runtime=120,
)
SELF_TEST = plan.stage(
    "diagnostics/summarise_self_test",
    reads=REFITS.writes | {"parameters": PARAMETERS},
    writes=tables_in("self_test", "summary", "refits") | {"basis": "self_test/basis.json"},
    targets=("self_test",),
    log="self_test/summary",
)

# It takes too long to be run unasked, so the report shows it only while it is current.
plan.section(
    "self_test",
    reads=SELF_TEST.files("summary"),
    when=lambda v: not plan.is_due(Task(SELF_TEST.stage)),
)


if plan.config.is_fitted:

    rule self_test:
        input:
            plan.target("self_test"),


rule refit_simulated:
    input:
        unpack(REFITS.inputs),
    output:
        **REFITS.outputs,
    log:
        REFITS.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **REFITS.resources,
    shell:
        START


rule summarise_self_test:
    input:
        unpack(SELF_TEST.inputs),
    output:
        **SELF_TEST.outputs,
    log:
        SELF_TEST.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
