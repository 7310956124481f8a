# Reference points, projections and the headline results.

from crabstock.config.excerpt import excerpt
from crabstock.config.settings import AdviceSettings
from crabstock.stages.files import (
    BANDS,
    BASE_MODEL,
    CATCHES,
    FIT,
    FITTED_FILES,
    HARVEST,
    LANDINGS,
    MCMC,
    PARAMETERS,
    POINT_DRAWS,
    POINTS,
    POSTERIOR_FILES,
    STATUS,
    tables_in,
)
from crabstock.stages.bridge import PREVIOUS
from crabstock.stages.documents import summary_inputs
from crabstock.stages.conditions import has_known_truth
from crabstock.stages.variants import member_files
from crabstock.workflow.stage import Maybe

PROJECTED = "projections", "risk", "rebuilding"
ESTIMATED = "reference_points", "reference_point_draws", "trajectory_bands"
ENSEMBLE = {
    "ensemble_points": Maybe("ensemble/reference_points.csv"),
    "ensemble_status": Maybe("ensemble/status.json"),
}
# The folder of the advice that the report leads with.
LEADING = "ensemble" if plan.config.ensemble else "advice"


BEST_FIT = plan.stage(
    "advice/summarise_best_fit",
    reads=FITTED_FILES,
    writes=tables_in(BASE_MODEL, "reference_points"),
    targets=("fit", "all"),
)
SIDE_BY_SIDE = plan.stage(
    "model/compare_fit",
    reads=tables_in("inputs", "comparison", "comparison_values")
    | tables_in(BASE_MODEL, "trajectory", "parameters", "index_fit", "size_fit")
    | BEST_FIT.writes,
    writes=tables_in(BASE_MODEL, "side_by_side"),
    when=lambda v: v.config.is_fitted and v.uses("comparison_values"),
    targets=("fit", "all"),
    log="models/base/compare_fit",
)
REFERENCE_POINTS = plan.stage(
    "advice/find_reference_points",
    reads=POSTERIOR_FILES,
    writes=tables_in("advice", *ESTIMATED, "yield_curve", "monthly_bands") | {"status": STATUS},
)
PROJECTIONS = plan.stage(
    "advice/project_stock",
    reads=POSTERIOR_FILES | {"draws": POINT_DRAWS},
    writes=tables_in("advice", *PROJECTED),
)
NO_FISHING = plan.stage(
    "advice/remove_fishing", reads=POSTERIOR_FILES, writes={"bands": "advice/no_fishing.csv"}
)
POOLED = plan.stage(
    "advice/pool_ensemble",
    reads=member_files,
    writes=tables_in("ensemble", *ESTIMATED, "members", *PROJECTED)
    | {"status": "ensemble/status.json"},
    when=lambda v: v.config.is_fitted and v.config.ensemble,
    details=lambda v: {
        name: excerpt(plan.variants[name].config, AdviceSettings)
        for name in v.config.ensemble.members
    },
)
JUDGED = plan.stage(
    "advice/judge_status",
    reads={
        "base": POINT_DRAWS,
        "ensemble": Maybe("ensemble/reference_point_draws.csv"),
        "points": f"{LEADING}/reference_points.csv",
        "bands": f"{LEADING}/trajectory_bands.csv",
        "adopted": "inputs/past_limits.csv",
        "earlier": Maybe(PREVIOUS["summary"]),
        "earlier_limits": Maybe(PREVIOUS["past_limits"]),
    },
    writes=tables_in("advice", "past_limits") | {"determinations": "advice/determinations.json"},
)
CATCH_RATES = plan.stage(
    "advice/expect_catch_rates",
    reads=FITTED_FILES
    | BEST_FIT.writes
    | tables_in(BASE_MODEL, "index_fit")
    | {"economics": Maybe("advice/economics.csv")},
    writes=tables_in("advice", "target_catch_rates"),
    when=lambda v: v.config.is_fitted and v.config.catch_rate_indices,
)
SUMMARY = plan.stage(
    "advice/write_summary",
    reads=lambda v: {
        **summary_inputs(plan),
        **ENSEMBLE,
        **JUDGED.writes,
        "economics": Maybe("advice/economics.csv"),
        "quota": Maybe("advice/quota.json"),
        "fit": FIT,
        "mcmc": MCMC,
        "diagnostics": "diagnostics/statistics.json",
        "status": STATUS,
        "reference_points": POINTS,
    },
    writes={"summary": "summary.json"},
    when=lambda v: v.config.is_fitted,
)

plan.section(
    "summary",
    *(*LANDINGS, FIT, MCMC, POINTS, STATUS),
    reads={"bands": f"{LEADING}/trajectory_bands.csv", **ENSEMBLE, **JUDGED.writes},
)
plan.section(
    "stock",
    *(PARAMETERS, FIT, POINTS, STATUS, HARVEST, CATCHES),
    reads={
        **tables_in(BASE_MODEL, "posterior_summary", "selectivity", "growth", "recruitment_season"),
        **REFERENCE_POINTS.files("yield_curve", "monthly_bands"),
        "bands": BANDS,
    },
)
plan.section("fleet_mortality", CATCHES, f"{BASE_MODEL}/numbers_at_size.csv")
plan.section("target_catch_rates", f"{BASE_MODEL}/index_fit.csv", reads=CATCH_RATES.writes)
plan.section("no_fishing", "advice/no_fishing.csv")
plan.section(
    "projections",
    *(POINTS, CATCHES, FIT),
    reads={"bands": f"{LEADING}/trajectory_bands.csv", **tables_in(LEADING, *PROJECTED)},
)
plan.section(
    "comparison",
    "inputs/comparison.csv",
    reads={"bands": BANDS},
    when=lambda v: v.uses("comparison"),
)
plan.section("side_by_side", reads=SIDE_BY_SIDE.writes)
plan.section("recovery", "example/truth.csv", reads={"bands": BANDS}, when=has_known_truth)
plan.section("ensemble", "ensemble/members.csv", reads=ENSEMBLE)


rule summarise_best_fit:
    input:
        unpack(BEST_FIT.inputs),
    output:
        **BEST_FIT.outputs,
    log:
        BEST_FIT.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule compare_fit:
    input:
        unpack(SIDE_BY_SIDE.inputs),
    output:
        **SIDE_BY_SIDE.outputs,
    log:
        SIDE_BY_SIDE.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule find_reference_points:
    input:
        unpack(REFERENCE_POINTS.inputs),
    output:
        **REFERENCE_POINTS.outputs,
    log:
        REFERENCE_POINTS.log,
    priority: 10
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule project_stock:
    input:
        unpack(PROJECTIONS.inputs),
    output:
        **PROJECTIONS.outputs,
    log:
        PROJECTIONS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule remove_fishing:
    input:
        unpack(NO_FISHING.inputs),
    output:
        **NO_FISHING.outputs,
    log:
        NO_FISHING.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule pool_ensemble:
    input:
        unpack(POOLED.inputs),
    output:
        **POOLED.outputs,
    log:
        POOLED.log,
    priority: 10
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule judge_status:
    input:
        unpack(JUDGED.inputs),
    output:
        **JUDGED.outputs,
    log:
        JUDGED.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule expect_catch_rates:
    input:
        unpack(CATCH_RATES.inputs),
    output:
        **CATCH_RATES.outputs,
    log:
        CATCH_RATES.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


if SUMMARY.applies():

    rule write_summary:
        input:
            unpack(SUMMARY.inputs),
        output:
            **SUMMARY.outputs,
        log:
            SUMMARY.log,
        conda:
            "../envs/crabstock.yaml"
        shell:
            START
