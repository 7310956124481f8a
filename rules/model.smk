# The best fit and the posterior.

MODEL_KEYS = [
    "years",
    "sizes",
    "biology",
    "fleets",
    "surveys",
    "retention",
    "indices",
    "samples",
    "periods",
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
    "curves",
    "catchability",
    "catches",
]
# What a stock's history is measured against.
HISTORY_KEYS = [*MODEL_KEYS, "reference_points.fleet", "reference_points.years"]
CHAIN_KEYS = [f"mcmc.{key}" for key in type(plan.config.mcmc).model_fields if key != "max_rhat"]
COMPILED_SAMPLER = {"nuts": [], "metropolis": [f"{RESULTS}/models/metropolis.txt"]}
# Every job that runs the model reads these.
MODEL_FILES = {
    **{table: MODEL_INPUTS.file(f"{table}.csv") for table in MODEL_TABLES if table != "comparison"},
    "growth_curves": lambda wildcards: GROWTH_FILES.get(variant_of(wildcards), []),
    "kernel": KERNEL,
}


# The best fit alone, for quick work.
rule fit:
    input:
        CHECKS,
        f"{BASE_MODEL}/fit.json",


rule compile_kernel:
    output:
        marker=KERNEL,
    log:
        f"{LOGS}/compile_kernel.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("compile_kernel").params,
    script:
        "../scripts/compile_kernel.py"


rule compile_metropolis:
    input:
        KERNEL,
    output:
        marker=COMPILED_SAMPLER["metropolis"][0],
    log:
        f"{LOGS}/compile_metropolis.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("compile_metropolis").params,
    script:
        "../scripts/compile_metropolis.py"


rule fit_model:
    input:
        **MODEL_FILES,
    output:
        **{table: f"{MODEL}/{table}.csv" for table in FIT_TABLES},
        fit=f"{MODEL}/fit.json",
    log:
        f"{LOGS}/models/{{model}}/fit_model.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("fit_model", HISTORY_KEYS).params,
    script:
        "../scripts/fit_model.py"


rule sample_chain:
    input:
        **MODEL_FILES,
        parameters=f"{MODEL}/parameters.csv",
        sampler=lambda wildcards: COMPILED_SAMPLER[plan.variants[wildcards.model].mcmc.sampler],
    output:
        chain=f"{MODEL}/chains/{{chain}}.parquet",
    log:
        f"{LOGS}/models/{{model}}/sample_chain_{{chain}}.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("sample_chain", [*MODEL_KEYS, "seed", *CHAIN_KEYS]).params,
    script:
        "../scripts/sample_chain.py"


rule pool_chains:
    input:
        chains=lambda wildcards: expand(
            rules.sample_chain.output.chain,
            model=wildcards.model,
            chain=range(1, plan.variants[wildcards.model].mcmc.chains + 1),
        ),
    output:
        posterior=f"{MODEL}/posterior.csv",
        parameters=f"{MODEL}/posterior_summary.csv",
        mcmc=f"{MODEL}/mcmc.json",
    log:
        f"{LOGS}/models/{{model}}/pool_chains.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("pool_chains", ["mcmc"]).params,
    script:
        "../scripts/pool_chains.py"
