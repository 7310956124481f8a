# What a run was made from: its provenance, its changes from an earlier run, and its archive.

from crabstock.config.sources import sources_in_use
from crabstock.paths import LIBRARY
from crabstock.workflow.code_hash import code_hash
from crabstock.workflow.report_inputs import authors_files, input_files
from crabstock.workflow.records import archived_companions, archived_tables, compared_files

ALL_KEYS = list(type(plan.config).model_fields)
PROVENANCE = f"{RESULTS}/provenance.json"

plan.section("provenance", [], {"provenance": PROVENANCE})
if plan.config.previous_results:
    plan.section("changes", ["years", "biology", "reference_points"], compared_files(plan.config))


rule record_provenance:
    input:
        **input_files(plan),
    output:
        provenance=PROVENANCE,
    log:
        f"{LOGS}/record_provenance.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("record_provenance", ALL_KEYS, sources_in_use(plan.config)).params,
        # The commit that it records must be that of any code that was rerun.
        library=code_hash(*sorted(LIBRARY.parent.rglob("*.py"))),
    script:
        "../scripts/record_provenance.py"


rule archive:
    input:
        CHECKS,
        f"{RESULTS}/archive.zip",


rule write_archive:
    input:
        unpack(lambda wildcards: authors_files(plan)),
        **(ACCOUNT_FILES if plan.config.has_model else {}),
        results=[f"{RESULTS}/report.pdf", f"{RESULTS}/summary.json", PROVENANCE],
    output:
        archive=f"{RESULTS}/archive.zip",
    log:
        f"{LOGS}/write_archive.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("write_archive", ALL_KEYS).params,
        tables=lambda wildcards: (
            archived_tables(plan, MODEL_INPUTS) if plan.config.has_model else {}
        ),
        companions=lambda wildcards: archived_companions(plan),
        models=list(plan.variants),
    script:
        "../scripts/write_archive.py"
