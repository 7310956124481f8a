"""The lock, the wheel's requirements and the conda environments agree with the code."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
import yaml
from packaging.utils import canonicalize_name

from crabstock.paths import LIBRARY, WORKFLOW
from crabstock.workflow.code_hash import imported_files

OWNERS = packages_distributions()
ENVIRONMENTS = sorted(file.name for file in (WORKFLOW / "envs").iterdir())
RULES = "".join(file.read_text() for file in sorted((WORKFLOW / "rules").glob("*.smk")))
SCRIPTS = sorted(f for f in LIBRARY.parent.glob("*/*.py") if f.parent != LIBRARY)


def pins(lines):
    return dict(re.split("==?", line) for line in lines if "=" in line and line[0] != "#")


LOCK = pins((WORKFLOW / "requirements.txt").read_text().splitlines())


def environment(name):
    *conda, pip = yaml.safe_load((WORKFLOW / "envs" / name).read_text())["dependencies"]
    return pins([line for line in conda if not line.startswith("python=")] + pip["pip"])


def distributions(files):
    modules = set()
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_text()))):
        if isinstance(node, ast.Import):
            modules.update(alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            modules.add(node.module.split(".")[0])
    outside = modules - sys.stdlib_module_names - {"crabstock"}
    return {canonicalize_name(OWNERS[module][0]) for module in outside}


@pytest.mark.parametrize("name", ENVIRONMENTS)
def test_an_environment_covers_the_imports_of_its_rules_and_agrees_with_the_lock(name):
    files = [file for file in SCRIPTS if (file.parent.name == "report") == (name == "report.yaml")]
    files.append(LIBRARY.parent / "start_job.py")
    if name == "report.yaml":
        files += (LIBRARY / "report" / "sections").glob("*.py")
    pinned = environment(name)
    assert files and distributions(imported_files(*files)) <= pinned.keys()
    assert pinned.items() <= LOCK.items()


def test_every_script_has_a_rule_of_its_name_with_an_environment():
    jobs = dict(re.findall(r'rule (\w+):(?:(?!rule \w+:).)*?envs/(\w+).yaml"', RULES, re.S))
    assert jobs.pop("variant_step") == "analysis"
    assert jobs == {f.stem: "report" if f.parent.name == "report" else "analysis" for f in SCRIPTS}


def test_the_wheel_requires_what_is_locked():
    project = tomllib.loads((WORKFLOW / "pyproject.toml").read_text())["project"]
    assert pins(project["dependencies"]).items() <= LOCK.items()
    assert distributions(LIBRARY.parent.rglob("*.py")) <= LOCK.keys()


def test_the_lock_holds_only_exact_versions():
    lines = (WORKFLOW / "requirements.txt").read_text().splitlines()
    assert all(re.fullmatch(r"#.*|[a-z0-9-]+==[\w.]+", line) for line in lines)
