# From commercial logbooks to harvest, and to the pot days behind catch rates.

from crabstock.gate.files import HIDDEN
from crabstock.stages.conditions import earning_harvest
from crabstock.stages.files import gives_index
from crabstock.workflow.stage import Maybe

ROWS = "inputs/confidential/logbook.parquet"

READ_LOGBOOK = plan.stage(
    "logbook/read_logbook",
    writes={"rows": ROWS},
    when=lambda v: v.uses("logbook") and (v.has_catch_rates or not v.uses("harvest")),
    for_variants=True,
    log="inputs/read_logbook",
    mem_mb=6000,
)
COMMERCIAL = plan.stage(
    "logbook/sum_commercial_harvest",
    reads={"rows": ROWS},
    writes={
        "harvest": "inputs/commercial_harvest.csv",
        "boats": "inputs/commercial_boats.csv",
        "grids": "inputs/confidential/grid_landings.parquet",
        "audit": "inputs/landings_audit.csv",
        "by_year": "inputs/landings_by_year.csv",
        "notes": "inputs/landings.json",
    },
    when=lambda v: not v.uses("harvest"),
    for_variants=True,
    log="inputs/sum_commercial_harvest",
    mem_mb=4000,
)
CLEAN_LOGBOOK = plan.stage(
    "logbook/clean_logbook",
    reads={"rows": ROWS},
    writes={
        "audit": "inputs/cleaning_audit.csv",
        "by_year": "inputs/cleaning_by_year.csv",
        "notes": "inputs/cleaning.json",
        "days": "inputs/confidential/pot_days.parquet",
        "records": "inputs/confidential/catch_rate_records.parquet",
        "dropped": "inputs/confidential/dropped_rows.parquet",
    },
    when=lambda v: v.has_catch_rates,
    for_variants=True,
    log="inputs/clean_logbook",
    mem_mb=6000,
)
TARGETING = plan.stage(
    "logbook/describe_targeting",
    reads=CLEAN_LOGBOOK.files("days"),
    writes={
        "mixture": "inputs/targeting_mixture.json",
        "shares": "inputs/targeting_shares.csv",
        "rates": "inputs/targeting_catch_rates.csv",
    },
    when=lambda v: v.config.targeting,
    for_variants=True,
    log="inputs/describe_targeting",
)
DROPPED_ROWS = plan.stage(
    "logbook/dropped_rows",
    reads={"rows": CLEAN_LOGBOOK.writes["dropped"]},
    writes={"rows": "inputs/confidential/dropped_rows.csv"},
    targets=("dropped_rows",),
    log="inputs/dropped_rows",
)

HIDDEN_CELLS = plan.stage(
    "report/find_hidden_cells",
    reads={
        "landings": Maybe(COMMERCIAL.writes["grids"]),
        "boats": Maybe(COMMERCIAL.writes["boats"]),
        "records": Maybe(CLEAN_LOGBOOK.writes["records"]),
        "recreational": Maybe("inputs/recreational_annual.csv"),
        "rates": Maybe("inputs/annual_catch_rates.csv", lambda v: v.uses("recreational")),
    },
    writes={"hidden": HIDDEN, "map": "inputs/harvest_map.json"},
    when=READ_LOGBOOK.stage.when,
    details=lambda v: {
        "earning": earning_harvest(v),
        "indices": v.config.catch_rates.index_names if gives_index(v) else [],
    },
    log="inputs/find_hidden_cells",
    mem_mb=3000,
)

plan.section(
    "harvest_map", reads=HIDDEN_CELLS.files("map"), when=lambda v: v.derives("harvest", "regions")
)
plan.section(
    "cleaning",
    *(
        Maybe(stage.writes[name])
        for stage in (COMMERCIAL, CLEAN_LOGBOOK)
        for name in ("audit", "by_year", "notes")
    ),
    when=READ_LOGBOOK.stage.when,
)
plan.section(
    "landings",
    reads=COMMERCIAL.files("harvest"),
    when=lambda v: not v.config.has_model,
)
plan.section("targeting", "inputs/cleaning.json", reads=TARGETING.writes)


rule read_logbook:
    input:
        unpack(READ_LOGBOOK.inputs),
    output:
        **READ_LOGBOOK.outputs,
    log:
        READ_LOGBOOK.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **READ_LOGBOOK.resources,
    shell:
        START


rule sum_commercial_harvest:
    input:
        unpack(COMMERCIAL.inputs),
    output:
        **COMMERCIAL.outputs,
    log:
        COMMERCIAL.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **COMMERCIAL.resources,
    shell:
        START


rule clean_logbook:
    input:
        unpack(CLEAN_LOGBOOK.inputs),
    output:
        **CLEAN_LOGBOOK.outputs,
    log:
        CLEAN_LOGBOOK.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **CLEAN_LOGBOOK.resources,
    shell:
        START


rule describe_targeting:
    input:
        unpack(TARGETING.inputs),
    output:
        **TARGETING.outputs,
    log:
        TARGETING.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **TARGETING.resources,
    shell:
        START


rule find_hidden_cells:
    input:
        unpack(HIDDEN_CELLS.inputs),
    output:
        **HIDDEN_CELLS.outputs,
    log:
        HIDDEN_CELLS.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **HIDDEN_CELLS.resources,
    shell:
        START


if plan.base.uses("logbook"):

    rule dropped_rows:
        input:
            unpack(DROPPED_ROWS.inputs),
        output:
            **DROPPED_ROWS.outputs,
        log:
            DROPPED_ROWS.log,
        conda:
            "../envs/crabstock.yaml"
        shell:
            START
