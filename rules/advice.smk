# Reference points, projections and the headline results.

ADVICE = f"{RESULTS}/advice"
POSTERIOR_KEYS = [*MODEL_KEYS, "reference_points"]
POSTERIOR_FILES = MODEL_FILES | {
    "parameters": f"{BASE_MODEL}/parameters.csv",
    "posterior": f"{BASE_MODEL}/posterior.csv",
}


rule find_reference_points:
    input:
        **POSTERIOR_FILES,
    output:
        reference_points=f"{ADVICE}/reference_points.csv",
        reference_point_draws=f"{ADVICE}/reference_point_draws.csv",
        yield_curve=f"{ADVICE}/yield_curve.csv",
        trajectory_bands=f"{ADVICE}/trajectory_bands.csv",
        monthly_bands=f"{ADVICE}/monthly_bands.csv",
        status=f"{ADVICE}/status.json",
    log:
        f"{LOGS}/find_reference_points.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("find_reference_points", POSTERIOR_KEYS).params,
    script:
        "../scripts/find_reference_points.py"


rule project_stock:
    input:
        **POSTERIOR_FILES,
        draws=rules.find_reference_points.output.reference_point_draws,
    output:
        projections=f"{ADVICE}/projections.csv",
        risk=f"{ADVICE}/risk.csv",
        rebuilding=f"{ADVICE}/rebuilding.csv",
    log:
        f"{LOGS}/project_stock.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("project_stock", [*POSTERIOR_KEYS, "seed", "projections"]).params,
    script:
        "../scripts/project_stock.py"


rule write_summary:
    input:
        **COMPANION_SUMMARIES,
        **({"economics": f"{ADVICE}/economics.csv"} if plan.config.economics else {}),
        **({"quota": f"{ADVICE}/quota.json"} if plan.config.quota else {}),
        fit=f"{BASE_MODEL}/fit.json",
        mcmc=f"{BASE_MODEL}/mcmc.json",
        diagnostics=f"{RESULTS}/diagnostics/statistics.json",
        status=rules.find_reference_points.output.status,
        sections=lambda wildcards: checked_sections(plan),
        reference_points=rules.find_reference_points.output.reference_points,
    output:
        summary=f"{RESULTS}/summary.json",
    log:
        f"{LOGS}/write_summary.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("write_summary", ["stock.name", "years"]).params,
    script:
        "../scripts/write_summary.py"
