"""The plan that the rule files declare for a config, without starting Snakemake."""

import re

from crabstock.config.variants import variants
from crabstock.paths import WORKFLOW
from crabstock.workflow.run import Run

RULE = re.compile(r"^( *)rule .*:\n(?:\1 +.*\n)+", re.M)


def python_of(rule_file):
    return RULE.sub(r"\1pass\n", rule_file.read_text(encoding="utf-8"))


def plan_of(config, others=None, software=""):
    """The files run in the order of their names, and each sees only what the Snakefile shares."""
    plan = Run(config, variants(config) if others is None else others, software)
    for file in sorted((WORKFLOW / "rules").glob("*.smk")):
        exec(python_of(file), {"plan": plan})
    return plan


def jobs_of(plan, target="all"):
    """All that a target rests on, by MODEL/NAME."""
    tasks = [task for task in plan.tasks() if {target, "check"} & {*task.stage.targets}]
    for task in tasks:
        tasks += [maker for maker in plan.makers(task) if maker not in tasks]
    return {f"{task.model}/{task.name}": task for task in tasks}


def rerun(before, after):
    """The jobs of one plan that are due after a run of another."""
    old, new = jobs_of(before), jobs_of(after)
    keys = {name: before.job(task).key for name, task in old.items()}
    due = {task for name, task in new.items() if after.job(task).key != keys.get(name)}
    while more := {task for task in new.values() if due & {*after.makers(task)}} - due:
        due |= more
    return {name for name, task in new.items() if task in due}
