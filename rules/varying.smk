# Parameters that change over time, and the screen of covariates that might drive them.

from crabstock.stages.files import BASE_MODEL, POSTERIOR_FILES, TRAJECTORY, tables_in

VARYING_BANDS = plan.stage(
    "varying/find_varying_bands",
    reads=POSTERIOR_FILES,
    writes={"bands": f"{BASE_MODEL}/varying_bands.csv"},
    when=lambda v: v.config.is_fitted and v.config.varying,
    log="models/base/find_varying_bands",
)
COVARIATE_SCREEN = plan.stage(
    "varying/screen_covariates",
    reads=tables_in("inputs", "covariates")
    | tables_in(BASE_MODEL, "index_fit")
    | {"trajectory": TRAJECTORY},
    writes={"screen": "diagnostics/covariate_screen.csv"},
    when=lambda v: v.config.is_fitted and v.uses("covariates"),
    targets=("fit", "all"),
    log="diagnostics/screen_covariates",
)

plan.section("varying", reads=VARYING_BANDS.writes | tables_in(BASE_MODEL, "parameters"))
plan.section("covariates", reads=COVARIATE_SCREEN.writes)


rule find_varying_bands:
    input:
        unpack(VARYING_BANDS.inputs),
    output:
        **VARYING_BANDS.outputs,
    log:
        VARYING_BANDS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule screen_covariates:
    input:
        unpack(COVARIATE_SCREEN.inputs),
    output:
        **COVARIATE_SCREEN.outputs,
    log:
        COVARIATE_SCREEN.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
