# What a run was made from: its provenance and its archive.

from crabstock.record.software import commit
from crabstock.stages.records import archived_companions, archived_files

PROVENANCE = plan.stage(
    "record/record_provenance",
    writes={"provenance": "provenance.json"},
    sources=lambda v: v.sources,
    details=lambda v: {
        "files": {
            f"{name}_{n}": file for name in v.sources for n, file in enumerate(v.files(name))
        },
        "commit": commit(),
    },
)
ARCHIVE = plan.stage(
    "record/write_archive",
    reads=lambda v: archived_files(plan),
    writes={"archive": "archive.zip"},
    details=lambda v: {"companions": archived_companions(plan)},
    targets=("archive",),
)

plan.section("provenance", "provenance.json")


rule record_provenance:
    input:
        unpack(PROVENANCE.inputs),
    output:
        **PROVENANCE.outputs,
    log:
        PROVENANCE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule archive:
    input:
        plan.target("archive"),


rule write_archive:
    input:
        unpack(ARCHIVE.inputs),
    output:
        **ARCHIVE.outputs,
    log:
        ARCHIVE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
