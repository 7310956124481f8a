# crabstock: from raw fishery files to a stock assessment report.

import sys

from snakemake.utils import min_version

min_version("9.27")

sys.path.insert(0, f"{workflow.current_basedir}/scripts")

from crabstock.workflow.start import prepare_machine, start

plan = start(workflow, config)
RESULTS = plan.results


include: "rules/common.smk"
include: "rules/example.smk"
include: "rules/companions.smk"
include: "rules/check.smk"


if plan.config.has_model:

    include: "rules/logbook.smk"
    include: "rules/surveys.smk"
    include: "rules/inputs.smk"
    include: "rules/model.smk"
    include: "rules/advice.smk"
    include: "rules/management.smk"
    include: "rules/diagnostics.smk"


include: "rules/record.smk"
include: "rules/report.smk"


onstart:
    prepare_machine(RESULTS)


rule all:
    default_target: True
    input:
        CHECKS,
        f"{RESULTS}/report.pdf",
        f"{RESULTS}/summary.json",
