# Sensitivity scenarios, the checks on the base model, and the self-test.

from crabstock.config.variants import peels
from crabstock.workflow.diagnostic_jobs import batches, profiled_parameters

DIAGNOSTICS = f"{RESULTS}/diagnostics"
POSTERIOR_CHECKS = ["predictive_intervals", "predictive_p_values", "correlations", "priors"]
RETROSPECTIVE = ["peels", "trajectories", "hindcasts"]
# The base is peel 0.
PEEL_FILES = {
    f"peel_{years}_{Path(file).stem}": file
    for name, years in {BASE: 0, **peels(plan.config)}.items()
    for file in (
        *(MODEL_INPUTS.path(f"{table}.csv", name) for table in MODEL_TABLES),
        *([GROWTH_FILES[name]] if name in GROWTH_FILES else []),
        *(f"{RESULTS}/models/{name}/{f}" for f in ("fit.json", "parameters.csv", "trajectory.csv")),
    )
}
SCENARIO_POSTERIORS = {
    name: {"posterior": f"{RESULTS}/models/{name}/posterior.csv"} if scenario.run_mcmc else {}
    for name, scenario in plan.config.scenarios.items()
}


rule summarise_scenario:
    input:
        unpack(lambda wildcards: SCENARIO_POSTERIORS[wildcards.model]),
        **MODEL_FILES,
        fit=f"{MODEL}/fit.json",
        parameters=f"{MODEL}/parameters.csv",
    output:
        reference_points=f"{MODEL}/reference_points.csv",
        status=f"{MODEL}/status.json",
    log:
        f"{LOGS}/models/{{model}}/summarise_scenario.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("summarise_scenario", POSTERIOR_KEYS).params,
    script:
        "../scripts/summarise_scenario.py"


rule jitter_fit:
    input:
        **MODEL_FILES,
    output:
        fits=f"{DIAGNOSTICS}/parts/jitter_{{batch}}.csv",
    log:
        f"{LOGS}/diagnostics/jitter_{{batch}}.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("jitter_fit", [*HISTORY_KEYS, "seed", "diagnostics.jitter_starts"]).params,
    script:
        "../scripts/jitter_fit.py"


rule profile_likelihood:
    input:
        **MODEL_FILES,
        parameters=f"{BASE_MODEL}/parameters.csv",
    output:
        profile=f"{DIAGNOSTICS}/parts/profile_{{parameter}}.csv",
    log:
        f"{LOGS}/diagnostics/profile_{{parameter}}.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("profile_likelihood", [*HISTORY_KEYS, "diagnostics.profile_points"]).params,
    script:
        "../scripts/profile_likelihood.py"


rule free_start:
    input:
        **MODEL_FILES,
        parameters=f"{BASE_MODEL}/parameters.csv",
    output:
        start=f"{DIAGNOSTICS}/start.json",
    log:
        f"{LOGS}/diagnostics/free_start.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("free_start", MODEL_KEYS).params,
    script:
        "../scripts/free_start.py"


rule compare_peels:
    input:
        **PEEL_FILES,
    output:
        **{name: f"{DIAGNOSTICS}/{name}.csv" for name in RETROSPECTIVE},
    log:
        f"{LOGS}/diagnostics/compare_peels.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("compare_peels", MODEL_KEYS).params,
    script:
        "../scripts/compare_peels.py"


rule check_posterior:
    input:
        **POSTERIOR_FILES,
    output:
        **{name: f"{DIAGNOSTICS}/{name}.csv" for name in POSTERIOR_CHECKS},
    log:
        f"{LOGS}/diagnostics/check_posterior.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage(
            "check_posterior", [*MODEL_KEYS, "seed", "diagnostics.predictive_draws"]
        ).params,
    script:
        "../scripts/check_posterior.py"


rule score_diagnostics:
    input:
        **{name: f"{DIAGNOSTICS}/{name}.csv" for name in ("peels", "hindcasts", *POSTERIOR_CHECKS)},
        **{name: f"{BASE_MODEL}/{name}.json" for name in ("fit", "mcmc")},
        **{name: f"{BASE_MODEL}/{name}.csv" for name in ("parameters", "index_fit")},
        **(
            {}
            if plan.config.population.start == "estimated"
            else {"start": f"{DIAGNOSTICS}/start.json"}
        ),
        jitter=expand(rules.jitter_fit.output, batch=batches(plan.config.diagnostics.jitter_starts)),
        profiles=expand(rules.profile_likelihood.output, parameter=profiled_parameters(plan.config)),
    output:
        **{name: f"{DIAGNOSTICS}/{name}.csv" for name in ("scorecard", "jitter", "profiles")},
        statistics=f"{DIAGNOSTICS}/statistics.json",
    log:
        f"{LOGS}/diagnostics/score_diagnostics.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("score_diagnostics", ["diagnostics", "mcmc", "indices", "parameters"]).params,
    script:
        "../scripts/score_diagnostics.py"


rule self_test:
    input:
        CHECKS,
        f"{RESULTS}/self_test/summary.csv",


rule refit_simulated:
    input:
        **MODEL_FILES,
        parameters=f"{BASE_MODEL}/parameters.csv",
    output:
        refits=f"{RESULTS}/self_test/parts/{{batch}}.csv",
    log:
        f"{LOGS}/self_test/{{batch}}.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("refit_simulated", [*POSTERIOR_KEYS, "seed", "self_test"]).params,
    script:
        "../scripts/refit_simulated.py"


rule summarise_self_test:
    input:
        refits=expand(rules.refit_simulated.output, batch=batches(plan.config.self_test.data_sets)),
    output:
        refits=f"{RESULTS}/self_test/refits.csv",
        summary=f"{RESULTS}/self_test/summary.csv",
    log:
        f"{LOGS}/self_test/summary.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("summarise_self_test").params,
    script:
        "../scripts/summarise_self_test.py"
