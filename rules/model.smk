# The best fit and the posterior.

from crabstock.stages.files import (
    BASE_MODEL,
    CATCHES,
    FIT,
    FITTED_FILES,
    HARVEST,
    MCMC,
    MODEL_FILES,
    PARAMETERS,
    POSTERIOR,
    STATUS,
    tables_in,
)
from crabstock.stages.conditions import has_catchabilities, shows_catches
from crabstock.workflow.stage import Maybe

FIT_TABLES = tables_in(
    BASE_MODEL,
    *("parameters", "trajectory", "monthly", "index_fit", "size_fit", "selectivity", "growth"),
    *("recruitment_season", "curves", "catchability", "catches", "cohort_sizes", "varying"),
    "numbers_at_size",
)


FITTING = plan.stage(
    "model/fit_model",
    reads=MODEL_FILES,
    writes=FIT_TABLES | {"fit": FIT},
    when=lambda v: v.config.is_fitted,
    for_variants=True,
    log="models/base/fit_model",
)
SAMPLING = plan.stage(
    "model/sample_chain",
    reads=FITTED_FILES
    | {"sampler": Maybe("models/metropolis.txt", lambda v: v.config.mcmc.sampler == "metropolis")},
    writes={"chain": "models/base/chains/{chain}.parquet"},
    when=lambda v: v.is_sampled,
    each=lambda v: {"chain": range(1, 1 + v.config.mcmc.chains)},
    for_variants=True,
    log="models/base/sample_chain_{chain}",
    runtime=120,
)
POOLING = plan.stage(
    "model/pool_chains",
    reads=FITTED_FILES | {"chains": SAMPLING.writes["chain"]},
    writes={
        "posterior": POSTERIOR,
        "parameters": f"{BASE_MODEL}/posterior_summary.csv",
        "mcmc": MCMC,
    },
    for_variants=True,
    log="models/base/pool_chains",
    runtime=480,
)

plan.section(
    "methods",
    *(PARAMETERS, FIT, MCMC, STATUS, HARVEST, CATCHES),
    reads=tables_in("inputs", "biology_at_size", "growth_transition", "specimens"),
)
plan.section("posterior", POSTERIOR, POOLING.writes["parameters"], PARAMETERS, FIT, MCMC)
plan.section("fits", reads=FITTING.files("index_fit", "size_fit", "fit"))
plan.section("catchability", reads=FITTING.files("catchability"), when=has_catchabilities)
plan.section(
    "schedules",
    reads=FITTING.files("curves"),
    when=lambda v: v.config.periods or v.config.biology.mortality or v.config.varying,
)
plan.section("catches", CATCHES, when=shows_catches)


if FITTING.applies():

    # The best fit alone, for quick work.
    rule fit:
        input:
            plan.target("fit"),


rule fit_model:
    input:
        unpack(FITTING.inputs),
    output:
        **FITTING.outputs,
    log:
        FITTING.log,
    priority: 10
    conda:
        "../envs/crabstock.yaml"
    resources:
        **FITTING.resources,
    shell:
        START


rule sample_chain:
    input:
        unpack(SAMPLING.inputs),
    output:
        **SAMPLING.outputs,
    log:
        SAMPLING.log,
    priority: 10
    conda:
        "../envs/crabstock.yaml"
    resources:
        **SAMPLING.resources,
    shell:
        START


rule pool_chains:
    input:
        unpack(POOLING.inputs),
    output:
        **POOLING.outputs,
    log:
        POOLING.log,
    priority: 10
    conda:
        "../envs/crabstock.yaml"
    resources:
        **POOLING.resources,
    shell:
        START
