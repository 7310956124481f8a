# Simulate the raw files that a config marks as `simulated`.

from pathlib import Path

from crabstock.config.excerpt import excerpt
from crabstock.config.load import load_config
from crabstock.config.settings import ModelSettings
from crabstock.config.sources import input_path, simulated_sources
from crabstock.stages.files import KERNEL, tables_in

RAW_FILES = "logbook", "pot_counts", "recreational", "beam_trawl", "beam_trawl_crabs", "observers"
TRUTH = {
    name: Path(input_path(plan.config, getattr(plan.config.example, name)))
    for name in ("stock", "parameters", "harvest")
    if plan.config.example
}


SIMULATION = plan.stage(
    "example/simulate_example",
    reads=lambda v: {name: TRUTH[name] for name in ("parameters", "harvest")} | {"kernel": KERNEL},
    writes=tables_in("example", *RAW_FILES, "truth", "truth_indices"),
    when=lambda v: any(simulated_sources(each.config) for each in plan.variants.values()),
    details=lambda v: {"stock": excerpt(load_config([TRUTH["stock"]]), ModelSettings)},
    mem_mb=3000,
)


rule simulate_example:
    input:
        unpack(SIMULATION.inputs),
    output:
        **SIMULATION.outputs,
    log:
        SIMULATION.log,
    conda:
        "../envs/crabstock.yaml"
    resources:
        **SIMULATION.resources,
    shell:
        START
