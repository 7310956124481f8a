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

    # No analysis setting is listed, so that changing one leaves the data as they are.
    EXAMPLE = plan.stage(
        "simulate_example",
        keys=[
            "seed",
            "example",
            "data_dir",
            "years.start_month",
            "sizes",
            "biology",
            "fleets",
            "surveys",
            "retention",
            "indices",
            "population",
        ],
    )

    rule simulate_example:
        input:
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
