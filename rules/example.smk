# Simulate the raw files that a config marks as `simulated`.

from crabstock.config.sources import example_file, input_path

EXAMPLE_FILES = {
    name: example_file(plan.config, name)
    for name in (
        "logbook",
        "pot_counts",
        "recreational",
        "beam_trawl",
        "beam_trawl_crabs",
        "observers",
        "truth",
        "truth_indices",
    )
}

if plan.config.example is not None:

    EXAMPLE = plan.stage("simulate_example", keys=["seed", "example"])

    rule simulate_example:
        input:
            stock=input_path(plan.config, plan.config.example.stock),
            parameters=input_path(plan.config, plan.config.example.parameters),
            harvest=input_path(plan.config, plan.config.example.harvest),
            kernel=KERNEL,
        output:
            **EXAMPLE_FILES,
        log:
            f"{LOGS}/simulate_example.log",
        conda:
            "../envs/analysis.yaml"
        params:
            job=EXAMPLE.params,
        script:
            "../scripts/simulate_example.py"
