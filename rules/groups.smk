# The stock by maturity and area, if it has either.

from crabstock.stages.files import BASE_MODEL, FITTED_FILES, tables_in

KINDS = {
    "maturing": plan.config.has_model and plan.config.biology.terminal_moult,
    "areas": plan.config.areas,
}
GROUPS = plan.stage(
    "model/describe_groups",
    reads=FITTED_FILES,
    writes=tables_in(BASE_MODEL, *filter(KINDS.get, KINDS), "groups"),
    when=lambda v: v.config.is_split,
    targets=("fit", "all"),
    log="models/base/describe_groups",
)

plan.section("terminal_moult", reads=tables_in(BASE_MODEL, "groups", "maturing"))
plan.section("areas", reads=tables_in(BASE_MODEL, "areas"))


rule describe_groups:
    input:
        unpack(GROUPS.inputs),
    output:
        **GROUPS.outputs,
    log:
        GROUPS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
