# The checks on the base model.

from crabstock.config.variants import peels
from crabstock.diagnostics.batches import batches
from crabstock.stages.files import (
    BASE_MODEL,
    FIT,
    FITTED_FILES,
    MCMC,
    PARAMETERS,
    POINT_DRAWS,
    POSTERIOR,
    POSTERIOR_FILES,
    tables_in,
)
from crabstock.stages.conditions import leaves_out_sources, profiled_parameters
from crabstock.stages.variants import peel_files
from crabstock.workflow.stage import Maybe

STATISTICS = "diagnostics/statistics.json"


JITTER = plan.stage(
    "diagnostics/jitter_fit",
    reads=FITTED_FILES,
    writes={"fits": "diagnostics/parts/jitter_{batch}.csv"},
    each=lambda v: {"batch": batches(v.config.diagnostics.jitter_starts)},
    log="diagnostics/jitter_{batch}",
    runtime=60,
)
PROFILES = plan.stage(
    "diagnostics/profile_likelihood",
    reads=FITTED_FILES,
    writes={"profile": "diagnostics/parts/profile_{parameter}.csv"},
    each=lambda v: {"parameter": profiled_parameters(v)},
    log="diagnostics/profile_{parameter}",
    runtime=60,
)
FREE_START = plan.stage(
    "diagnostics/free_start",
    reads=FITTED_FILES,
    writes={"start": "diagnostics/start.json"},
    when=lambda v: v.config.population.starts_at_equilibrium,
    log="diagnostics/free_start",
)
PEELS = plan.stage(
    "diagnostics/compare_peels",
    reads=peel_files,
    writes=tables_in("diagnostics", "peels", "trajectories", "hindcasts"),
    when=lambda v: v.config.is_fitted,
    log="diagnostics/compare_peels",
)
LEFT_OUT = plan.stage(
    "diagnostics/leave_out_sources",
    reads=FITTED_FILES,
    writes=tables_in("diagnostics", "left_out", "left_out_trajectories"),
    when=leaves_out_sources,
    log="diagnostics/leave_out_sources",
    runtime=60,
)
POSTERIOR_CHECKS = plan.stage(
    "diagnostics/check_posterior",
    reads=POSTERIOR_FILES,
    writes=tables_in(
        "diagnostics", "predictive_intervals", "predictive_p_values", "correlations", "priors"
    ),
    log="diagnostics/check_posterior",
)
SIZE_CHECKS = plan.stage(
    "diagnostics/examine_sizes",
    reads=tables_in(BASE_MODEL, "size_fit"),
    writes=tables_in("diagnostics", "size_residuals", "mean_sizes"),
    log="diagnostics/examine_sizes",
)
SCORECARD = plan.stage(
    "diagnostics/score_diagnostics",
    reads={
        **POSTERIOR_CHECKS.writes,
        **PEELS.writes,
        **SIZE_CHECKS.files("size_residuals"),
        "start": Maybe(FREE_START.writes["start"]),
        "fit": FIT,
        "mcmc": MCMC,
        "parameters": PARAMETERS,
        "point_draws": POINT_DRAWS,
        "index_fit": f"{BASE_MODEL}/index_fit.csv",
        "jitter": JITTER.writes["fits"],
        "profiles": PROFILES.writes["profile"],
    },
    writes=tables_in("diagnostics", "jitter", "profiles", "scorecard") | {"statistics": STATISTICS},
    log="diagnostics/score_diagnostics",
)

plan.section("scorecard", reads=SCORECARD.files("scorecard"))
plan.section(
    "profiles",
    *(STATISTICS, FIT, POSTERIOR, PARAMETERS),
    reads={
        **POSTERIOR_CHECKS.files("correlations", "priors", "predictive_intervals"),
        **SCORECARD.files("jitter", "profiles"),
    },
)
plan.section("left_out", reads=LEFT_OUT.writes)
plan.section("size_residuals", reads=SIZE_CHECKS.writes, when=lambda v: v.config.samples)
plan.section(
    "retrospective",
    STATISTICS,
    SCORECARD.writes["scorecard"],
    reads=PEELS.writes,
    when=lambda v: peels(v.config),
)


rule jitter_fit:
    input:
        unpack(JITTER.inputs),
    output:
        **JITTER.outputs,
    log:
        JITTER.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **JITTER.resources,
    shell:
        START


rule profile_likelihood:
    input:
        unpack(PROFILES.inputs),
    output:
        **PROFILES.outputs,
    log:
        PROFILES.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **PROFILES.resources,
    shell:
        START


rule free_start:
    input:
        unpack(FREE_START.inputs),
    output:
        **FREE_START.outputs,
    log:
        FREE_START.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule compare_peels:
    input:
        unpack(PEELS.inputs),
    output:
        **PEELS.outputs,
    log:
        PEELS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule leave_out_sources:
    input:
        unpack(LEFT_OUT.inputs),
    output:
        **LEFT_OUT.outputs,
    log:
        LEFT_OUT.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **LEFT_OUT.resources,
    shell:
        START


rule check_posterior:
    input:
        unpack(POSTERIOR_CHECKS.inputs),
    output:
        **POSTERIOR_CHECKS.outputs,
    log:
        POSTERIOR_CHECKS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule examine_sizes:
    input:
        unpack(SIZE_CHECKS.inputs),
    output:
        **SIZE_CHECKS.outputs,
    log:
        SIZE_CHECKS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule score_diagnostics:
    input:
        unpack(SCORECARD.inputs),
    output:
        **SCORECARD.outputs,
    log:
        SCORECARD.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
