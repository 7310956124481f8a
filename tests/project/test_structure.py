"""Imports run one way, and the docs follow the code."""

import os
import re
import subprocess
import sys
from graphlib import TopologicalSorter

from crabstock.config.load import load_config
from crabstock.paths import LIBRARY, WORKFLOW
from crabstock.workflow.imports import IMPORT, direct_imports
from crabstock.workflow.run import Run
from plans import plan_of, python_of

LAYERS = [
    *("config", "tables", "population", "preparation", "gmacs", "companions", "estimation"),
    *(
        "example",
        "advice",
        "diagnostics",
        "record",
        "bridge",
        "gate",
        "report",
        "workflow",
        "stages",
        "screen",
    ),
]


def test_a_package_imports_only_those_before_it():
    for file in LIBRARY.glob("*/**/*.py"):
        own = file.relative_to(LIBRARY).parts[0]
        used = {
            package.split(".")[1]
            for package, _, _ in IMPORT.findall(file.read_text())
            if "." in package
        }
        assert not used & set(LAYERS[LAYERS.index(own if own in LAYERS else "report") + 1 :]), file
        assert not re.search(r"^\s*(import|from) snakemake", file.read_text(), re.M), file


def test_there_is_no_import_circle():
    """This counts imports inside functions, and those for type checking."""
    graph = {file: direct_imports(file) - {file} for file in LIBRARY.rglob("*.py")}
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_snakemake_is_only_asked_for_its_settings():
    files = [WORKFLOW / "Snakefile", *WORKFLOW.glob("rules/*"), *LIBRARY.rglob("*.py")]
    texts = "".join(file.read_text(encoding="utf-8") for file in files)
    assert set(re.findall(r"(?<![\w.])workflow\.(\w+)", texts)) == {
        *("config_settings", "deployment_settings", "output_settings", "current_basedir"),
        *("is_main_process", "local_exec", "modifier"),
    }
    assert not re.search(r"\bworkflow\.[\w.]+ = ", texts)


def test_every_script_has_a_stage_and_a_rule_of_its_name():
    rules = "".join(file.read_text(encoding="utf-8") for file in WORKFLOW.glob("rules/*"))
    jobs = re.findall(r"rule (\w+):(?:(?!rule \w+:).)*?envs/crabstock.yaml.*?START", rules, re.S)
    scripts = {f.stem for f in LIBRARY.parent.glob("*/*.py") if f.parent != LIBRARY}
    assert set(jobs) == scripts | {"variant_step", "preview_sections"}
    stages = plan_of(load_config()).stages.values()
    assert {stage.script.partition("/")[2] for stage in stages} == scripts


def test_the_config_reference_is_current():
    settings = {"CRABSTOCK_DESCRIBE_CONFIG": "1", "PYTHONPATH": str(LIBRARY.parent)}
    command = [sys.executable, WORKFLOW / "docs/write_config_reference.py"]
    page = (WORKFLOW / "docs/config.md").read_text(encoding="utf-8")
    assert page == subprocess.check_output(command, env=os.environ | settings).decode(), (
        "run `make docs`"
    )
    assert "|  |\n" not in page, "every key needs a docstring"


def test_links_in_the_docs_lead_somewhere():
    for page in [
        WORKFLOW / "README.md",
        *WORKFLOW.glob("docs/*.md"),
        *WORKFLOW.glob("data/*/*.md"),
    ]:
        prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.S)
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", prose):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_a_rule_file_uses_no_name_that_another_defines():
    files = sorted((WORKFLOW / "rules").glob("*.smk"))
    for file in files:
        names = {"plan": Run(load_config()), "START": ""}
        exec(python_of(file), names)
        code = re.sub(r"#.*", "", file.read_text(encoding="utf-8"))
        assert set(re.findall(r"\b[A-Z][A-Z_]{2,}\b", code)) <= set(names), file


def test_planning_loads_no_numerical_library():
    code = (
        "import sys, plans; from crabstock.config.load import load_config;"
        "import crabstock.start; plan = plans.plan_of(load_config());"
        "[plan.job(task) for task in plans.jobs_of(plan).values()];"
        "print(sorted({'numpy', 'pandas', 'numba', 'matplotlib'} & set(sys.modules)))"
    )
    folders = os.pathsep.join(str(WORKFLOW / name) for name in ("scripts", "tests"))
    found = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": folders}
    )
    assert found.strip() == b"[]"


def test_nothing_needs_unix():
    unix_only = r"\b(import (fcntl|resource|pwd|termios)|os\.(exec[lv]\w*|fork|killpg))\b"
    assert not [f for f in LIBRARY.parent.rglob("*.py") if re.search(unix_only, f.read_text())]
