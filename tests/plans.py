"""The plan that the rule files declare for a config, without starting Snakemake."""

import re

from crabstock.paths import WORKFLOW
from crabstock.workflow.plan import Plan

RULE = re.compile(r"^( *)(?:use )?rule .*:\n(?:\1 +.*\n)+", re.M)
DECLARED_FILES = re.compile(r"\*\*(\w+\.(?:reads|writes)\(.*?\)),\n {4}\w", re.S)


def python_of(rule_file):
    """Each rule gives way to the calls in it that declare a step's files."""

    def calls(rule):
        return f"{rule[1]}[{', '.join(DECLARED_FILES.findall(rule[0]))}]\n"

    return RULE.sub(calls, rule_file.read_text(encoding="utf-8"))


def plan_of(config, variants=None):
    """The files run in the order of their names, and each sees only what the Snakefile shares."""
    plan = Plan(config, variants)
    for file in sorted((WORKFLOW / "rules").glob("*.smk")):
        exec(python_of(file), {"plan": plan, "RESULTS": plan.results})
    return plan
