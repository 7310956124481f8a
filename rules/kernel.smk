# The compiled code, which is made once before the jobs that use it fan out.

from crabstock.stages.files import KERNEL

COMPILING = plan.stage(
    "model/compile_kernel", writes={"marker": KERNEL}, when=lambda v: v.config.has_model
)
METROPOLIS = plan.stage(
    "model/compile_metropolis",
    reads={"kernel": KERNEL},
    writes={"marker": "models/metropolis.txt"},
    when=lambda v: any(each.config.mcmc.sampler == "metropolis" for each in plan.variants.values()),
)


rule compile_kernel:
    input:
        unpack(COMPILING.inputs),
    output:
        **COMPILING.outputs,
    log:
        COMPILING.log,
    priority: 100
    conda:
        "../envs/crabstock.yaml"
    shell:
        START


rule compile_metropolis:
    input:
        unpack(METROPOLIS.inputs),
    output:
        **METROPOLIS.outputs,
    log:
        METROPOLIS.log,
    conda:
        "../envs/crabstock.yaml"
    shell:
        START
