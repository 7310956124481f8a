"""The best fit and the posterior."""

MODEL_KEYS = [
    "years",
    "sizes",
    "biology",
    "fleets",
    "surveys",
    "retention",
    "indices",
    "samples",
    "population",
    "likelihood",
    "parameters",
]
FIT_TABLES = [
    "parameters",
    "trajectory",
    "monthly",
    "index_fit",
    "size_fit",
    "selectivity",
    "growth",
    "recruitment_season",
]
# Every job that runs the model reads these.
MODEL_FILES = {table: MODEL_INPUTS.file(f"{table}.csv") for table in MODEL_TABLES} | {
    "kernel": KERNEL
}


rule fit:
    """The best fit alone, for quick work."""
    input:
        CHECKS,
        f"{BASE_MODEL}/fit.json",


rule compile_kernel:
    output:
        marker=KERNEL,
    log:
        f"{LOGS}/compile_kernel.log",
    params:
        job=plan.stage("compile_kernel").params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/compile_kernel.py"


rule fit_model:
    input:
        **MODEL_FILES,
    output:
        **{table: f"{MODEL}/{table}.csv" for table in FIT_TABLES},
        fit=f"{MODEL}/fit.json",
    log:
        f"{LOGS}/models/{{model}}/fit_model.log",
    params:
        job=plan.stage("fit_model", [*MODEL_KEYS, "reference_points.fleet"]).params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/fit_model.py"


rule sample_chain:
    input:
        **MODEL_FILES,
        parameters=f"{MODEL}/parameters.csv",
    output:
        chain=f"{MODEL}/chains/{{chain}}.parquet",
    log:
        f"{LOGS}/models/{{model}}/sample_chain_{{chain}}.log",
    params:
        job=plan.stage(
            "sample_chain", [*MODEL_KEYS, "seed", "mcmc.tune", "mcmc.draws", "mcmc.target_accept"]
        ).params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/sample_chain.py"


def chain_files(wildcards):
    chains = range(1, plan.variants[wildcards.model].mcmc.chains + 1)
    return [f"{RESULTS}/models/{wildcards.model}/chains/{chain}.parquet" for chain in chains]


rule pool_chains:
    input:
        chains=chain_files,
    output:
        posterior=f"{MODEL}/posterior.csv",
        parameters=f"{MODEL}/posterior_summary.csv",
        mcmc=f"{MODEL}/mcmc.json",
    log:
        f"{LOGS}/models/{{model}}/pool_chains.log",
    params:
        job=plan.stage("pool_chains", ["mcmc"]).params,
    conda:
        "../envs/analysis.yaml"
    script:
        "../scripts/pool_chains.py"
