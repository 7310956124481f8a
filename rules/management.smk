# Managers' questions: economics, legal size, management procedures and this year's quota.

from crabstock.stages.files import (
    ACCOUNTS,
    FITTED_FILES,
    POINT_DRAWS,
    POINTS,
    POSTERIOR_FILES,
    numbered,
    tables_in,
)

ECONOMICS = plan.stage(
    "management/assess_economics",
    reads=POSTERIOR_FILES | ACCOUNTS | {"draws": POINT_DRAWS},
    writes=tables_in("advice", "economics", "fleet_economics", "profit_curve"),
    when=lambda v: v.config.economics,
)
LEGAL_SIZES = plan.stage(
    "management/scan_legal_sizes",
    reads=FITTED_FILES,
    writes={"activity": "advice/parts/legal_size_activity.parquet"},
    when=lambda v: v.config.legal_size,
)
LEGAL_SIZE_VALUES = plan.stage(
    "management/value_legal_sizes",
    reads=ACCOUNTS | LEGAL_SIZES.writes,
    writes={"table": "advice/legal_size.csv"},
)
PROCEDURES = plan.stage(
    "management/simulate_procedures",
    reads=POSTERIOR_FILES | {"draws": POINT_DRAWS},
    writes={
        "scores": "advice/parts/procedure_scores_{number}.csv",
        "activity": "advice/parts/procedure_activity_{number}.parquet",
    },
    when=lambda v: v.config.procedures,
    each=lambda v: {"number": numbered(v.config.procedures.cases)},
    log="simulate_procedures_{number}",
)
PROCEDURE_VALUES = plan.stage(
    "management/value_procedures",
    reads=ACCOUNTS | PROCEDURES.writes,
    writes={"table": "advice/procedures.csv"},
)
QUOTA = plan.stage(
    "management/set_quota",
    reads={"indices": "inputs/indices.csv"},
    writes={"quota": "advice/quota.json"},
    when=lambda v: v.config.quota,
)

plan.section("economics", POINTS, reads=ECONOMICS.writes)
plan.section("legal_size", "advice/legal_size.csv")
plan.section("procedures", "advice/procedures.csv")
plan.section("quota", "advice/quota.json")


rule assess_economics:
    input:
        unpack(ECONOMICS.inputs),
    output:
        **ECONOMICS.outputs,
    log:
        ECONOMICS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule scan_legal_sizes:
    input:
        unpack(LEGAL_SIZES.inputs),
    output:
        **LEGAL_SIZES.outputs,
    log:
        LEGAL_SIZES.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule value_legal_sizes:
    input:
        unpack(LEGAL_SIZE_VALUES.inputs),
    output:
        **LEGAL_SIZE_VALUES.outputs,
    log:
        LEGAL_SIZE_VALUES.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule simulate_procedures:
    input:
        unpack(PROCEDURES.inputs),
    output:
        **PROCEDURES.outputs,
    log:
        PROCEDURES.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule value_procedures:
    input:
        unpack(PROCEDURE_VALUES.inputs),
    output:
        **PROCEDURE_VALUES.outputs,
    log:
        PROCEDURE_VALUES.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule set_quota:
    input:
        unpack(QUOTA.inputs),
    output:
        **QUOTA.outputs,
    log:
        QUOTA.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
