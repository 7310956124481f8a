# crabstock: from raw fishery files to a stock assessment report.

import sys

from snakemake.utils import min_version

min_version("9.27")

sys.path.insert(0, f"{workflow.current_basedir}/scripts")

from crabstock.workflow.run_folder import start_early

start_early(sys.argv)

from crabstock.start import job_command, start
from crabstock.workflow import hooks

# The rule files share these two names and no others, so they can be included in any order.
plan = start(workflow, config)
START = job_command(workflow)


wildcard_constraints:
    model=r"(?!base/)[^/]+",
    section=r"[a-z_]+",
    chain=r"\d+",
    batch=r"\d+",


include: "rules/example.smk"
include: "rules/companions.smk"
include: "rules/check.smk"
include: "rules/logbook.smk"
include: "rules/catch_rates.smk"
include: "rules/kernel.smk"
include: "rules/model_tables.smk"
include: "rules/stated_depletion.smk"
include: "rules/surveys.smk"
include: "rules/advice.smk"
include: "rules/model.smk"
include: "rules/groups.smk"
include: "rules/growth.smk"
include: "rules/varying.smk"
include: "rules/management.smk"
include: "rules/diagnostics.smk"
include: "rules/self_test.smk"
include: "rules/variants.smk"
include: "rules/bridge.smk"
include: "rules/record.smk"
include: "rules/report.smk"


onstart:
    hooks.before_the_first_job(workflow, plan)


onsuccess:
    hooks.after_success(plan)


onerror:
    hooks.after_failure(plan)


rule all:
    default_target: True
    input:
        plan.target("all"),
