"""The model-ready tables: users' own, or those derived from raw files."""

from crabstock.preparation.model_tables_needs import MODEL_TABLES, Needs
from crabstock.workflow.plan import Stage


def derived_tables(variant):
    """The derived files that make up each table for which a variant has none of its own."""
    settings = plan.variants[variant]
    has_rates = settings.catch_rates is not None and bool(settings.catch_rates.index_names)
    feeds = {
        "harvest": [
            ("logbook", COMMERCIAL_HARVEST, "commercial_harvest.csv"),
            ("recreational", RECREATIONAL, "recreational_harvest.csv"),
        ],
        "indices": [
            *([("logbook", CATCH_RATES, "catch_rate_indices.csv")] if has_rates else []),
            ("beam_trawl", BEAM_TRAWL, "survey_indices.csv"),
        ],
        "size_compositions": [
            ("beam_trawl", BEAM_TRAWL, "survey_sizes.csv"),
            ("observers", OBSERVERS, "observer_sizes.csv"),
        ],
    }
    return {
        table: [stage.path(file, variant) for raw, stage, file in parts if plan.uses(raw, variant)]
        for table, parts in feeds.items()
        if not plan.uses(table, variant)
    }


def table_needs(variant):
    return Needs.of(plan.variants[variant]).model_dump_json()


class ModelInputs(Stage):
    """A variant shares the base's tables if it needs the same of them and has the same feeds."""

    def _as_base(self, variant):
        return (
            super()._as_base(variant)
            and table_needs(variant) == table_needs(BASE)
            and derived_tables(variant) == derived_tables(BASE)
        )


MODEL_INPUTS = ModelInputs(**vars(plan.stage("assemble_inputs", sources=MODEL_TABLES)))


rule assemble_inputs:
    input:
        unpack(lambda wildcards: derived_tables(variant_of(wildcards))),
        prepared=MODEL_INPUTS.source_files,
    output:
        **{table: f"{INPUTS}/{table}.csv" for table in MODEL_TABLES},
    log:
        f"{LOGS}/{{inputs}}/assemble_inputs.log",
    params:
        job=MODEL_INPUTS.params,
        needs=lambda wildcards: table_needs(variant_of(wildcards)),
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/assemble_inputs.py"
