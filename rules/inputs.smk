# The model-ready tables: users' own, or those derived from raw files.

from crabstock.preparation.model_tables_needs import MODEL_TABLES
from crabstock.workflow.input_stages import ModelInputs

MODEL_INPUTS = ModelInputs(
    **vars(plan.stage("assemble_inputs", sources=MODEL_TABLES)),
    feeds={
        "harvest": [
            ("logbook", COMMERCIAL_HARVEST, "commercial_harvest.csv"),
            ("recreational", RECREATIONAL, "recreational_harvest.csv"),
        ],
        "indices": [
            ("logbook", CATCH_RATES, "catch_rate_indices.csv"),
            ("beam_trawl", BEAM_TRAWL, "survey_indices.csv"),
            ("observers", OBSERVERS, "observer_indices.csv"),
        ],
        "size_compositions": [
            ("beam_trawl", BEAM_TRAWL, "survey_sizes.csv"),
            ("observers", OBSERVERS, "observer_sizes.csv"),
        ],
    },
)


rule assemble_inputs:
    input:
        unpack(lambda wildcards: MODEL_INPUTS.derived(variant_of(wildcards))),
        prepared=MODEL_INPUTS.source_files,
    output:
        **{table: f"{INPUTS}/{table}.csv" for table in MODEL_TABLES},
    log:
        f"{LOGS}/{{inputs}}/assemble_inputs.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=MODEL_INPUTS.params,
        needs=lambda wildcards: MODEL_INPUTS.needs(variant_of(wildcards)),
    script:
        "../scripts/assemble_inputs.py"
