# Managers' questions: economics, legal size, management procedures and this year's quota.

ACCOUNT_KEYS = ["years", "fleets", "reference_points.pattern_years", "economics"]
ACCOUNT_FILES = {"harvest": MODEL_INPUTS.path("harvest.csv")}
if USES_CATCH_RATES and plan.config.economics:
    ACCOUNT_FILES["nominal"] = CATCH_RATES.path("fleet_nominal_rates.csv")
ECONOMICS = {
    name: f"{ADVICE}/{name}.csv" for name in ("economics", "fleet_economics", "profit_curve")
}
# A case's name is the user's text, so its files go by its number.
CASES = range(1, 1 + len(plan.config.procedures.cases)) if plan.config.procedures else []

if plan.config.economics:
    plan.section(
        "economics",
        ["economics.currency", "report.min_boats"],
        ECONOMICS | {"reference_points": f"{ADVICE}/reference_points.csv"},
    )
if plan.config.legal_size:
    plan.section("legal_size", ["economics"], {"legal_size": f"{ADVICE}/legal_size.csv"})
if plan.config.procedures:
    plan.section(
        "procedures", ["procedures", "reference_points"], {"procedures": f"{ADVICE}/procedures.csv"}
    )
if plan.config.quota:
    plan.section("quota", ["indices"], {"quota": f"{ADVICE}/quota.json"})


rule assess_economics:
    input:
        **(POSTERIOR_FILES | ACCOUNT_FILES),
        draws=rules.find_reference_points.output.reference_point_draws,
    output:
        **ECONOMICS,
    log:
        f"{LOGS}/assess_economics.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("assess_economics", [*POSTERIOR_KEYS, "seed", "economics"]).params,
    script:
        "../scripts/assess_economics.py"


rule scan_legal_sizes:
    input:
        **MODEL_FILES,
        parameters=f"{BASE_MODEL}/parameters.csv",
    output:
        activity=f"{ADVICE}/parts/legal_size_activity.parquet",
    log:
        f"{LOGS}/scan_legal_sizes.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("scan_legal_sizes", [*POSTERIOR_KEYS, "legal_size"]).params,
    script:
        "../scripts/scan_legal_sizes.py"


rule value_legal_sizes:
    input:
        **ACCOUNT_FILES,
        activity=rules.scan_legal_sizes.output.activity,
    output:
        table=f"{ADVICE}/legal_size.csv",
    log:
        f"{LOGS}/value_legal_sizes.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("value_legal_sizes", ACCOUNT_KEYS).params,
    script:
        "../scripts/value_legal_sizes.py"


rule simulate_procedures:
    input:
        **POSTERIOR_FILES,
        draws=rules.find_reference_points.output.reference_point_draws,
    output:
        scores=f"{ADVICE}/parts/procedure_scores_{{number}}.csv",
        activity=f"{ADVICE}/parts/procedure_activity_{{number}}.parquet",
    log:
        f"{LOGS}/simulate_procedures_{{number}}.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage(
            "simulate_procedures",
            [*POSTERIOR_KEYS, "seed", "procedures", "projections.recruitment_centring"],
        ).params,
    script:
        "../scripts/simulate_procedures.py"


rule value_procedures:
    input:
        **ACCOUNT_FILES,
        scores=expand(rules.simulate_procedures.output.scores, number=CASES),
        activity=expand(rules.simulate_procedures.output.activity, number=CASES),
    output:
        table=f"{ADVICE}/procedures.csv",
    log:
        f"{LOGS}/value_procedures.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("value_procedures", ACCOUNT_KEYS).params,
    script:
        "../scripts/value_procedures.py"


rule set_quota:
    input:
        indices=MODEL_INPUTS.path("indices.csv"),
    output:
        quota=f"{ADVICE}/quota.json",
    log:
        f"{LOGS}/set_quota.log",
    conda:
        "../envs/analysis.yaml"
    params:
        job=plan.stage("set_quota", ["years", "quota"]).params,
    script:
        "../scripts/set_quota.py"
