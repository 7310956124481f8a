# The model-ready tables: users' own, or those derived from raw files.

from crabstock.preparation.model_tables.needs import MODEL_TABLES, Needs
from crabstock.stages.files import (
    LANDINGS,
    derived,
    gives_index,
    tables_in,
)
from crabstock.workflow.stage import Maybe

ASSEMBLY = plan.stage(
    "model_tables/assemble_inputs",
    reads={
        "harvest": derived(
            "harvest", logbook="commercial_harvest", recreational="recreational_harvest"
        ),
        "indices": [
            Maybe("inputs/catch_rate_indices.csv", gives_index),
            *derived("indices", beam_trawl="survey_indices", observers="observer_indices"),
        ],
        "size_compositions": derived(
            "size_compositions", beam_trawl="survey_sizes", observers="observer_sizes"
        ),
    },
    writes=tables_in("inputs", *MODEL_TABLES),
    when=lambda v: v.config.has_model,
    details=lambda v: {
        "needs": Needs.of(v.config)
        .model_copy(
            update={
                "drop_short_indices": v.is_peel,
                "has_own_years": v.config.years != v.base.years,
            }
        )
        .model_dump_json()
    },
    for_variants=True,
    log="inputs/assemble_inputs",
)

plan.section(
    "data",
    *LANDINGS,
    "inputs/indices.csv",
    reads={"sizes": "inputs/size_compositions.csv"},
    when=lambda v: v.config.is_fitted,
)


rule assemble_inputs:
    input:
        unpack(ASSEMBLY.inputs),
    output:
        **ASSEMBLY.outputs,
    log:
        ASSEMBLY.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
