"""The lock, the wheel's requirements and the conda environment agree with the code."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.utils import canonicalize_name

from crabstock.paths import LIBRARY, WORKFLOW

OWNERS = packages_distributions()
ENVIRONMENT = (WORKFLOW / "envs/crabstock.yaml").read_text()


def pins(lines):
    return dict(re.split("==?", line) for line in lines if "=" in line and line[0] != "#")


LOCK = pins((WORKFLOW / "requirements.txt").read_text().splitlines())
DECLARED = pins(tomllib.loads((WORKFLOW / "pyproject.toml").read_text())["project"]["dependencies"])


def distributions(files):
    modules = set()
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_text()))):
        if isinstance(node, ast.Import):
            modules.update(alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            modules.add(node.module.split(".")[0])
    outside = modules - sys.stdlib_module_names - {"crabstock"}
    return {canonicalize_name(OWNERS[module][0]) for module in outside}


def test_the_conda_environment_is_current():
    command = [sys.executable, WORKFLOW / "envs/write_environment.py"]
    assert subprocess.check_output(command, text=True) == ENVIRONMENT, (
        "run `python envs/write_environment.py > envs/crabstock.yaml`"
    )


def test_the_conda_environment_has_what_a_run_needs_and_no_development_tool():
    pinned = pins(re.findall(r"^      - (.+)$", ENVIRONMENT, re.M))
    assert DECLARED.items() <= pinned.items() <= LOCK.items()
    assert "brotli" in pinned, "WeasyPrint asks for it through an extra of fonttools"
    assert not pinned.keys() & {"ruff", "mypy", "pytest", "snakefmt", "black", "pluggy"}


def test_the_wheel_requires_every_package_that_it_imports():
    assert distributions(LIBRARY.parent.rglob("*.py")) - DECLARED.keys() == set()


def test_the_lock_holds_only_exact_versions():
    lines = (WORKFLOW / "requirements.txt").read_text().splitlines()
    assert all(re.fullmatch(r"#.*|[a-z0-9-]+==[\w.]+", line) for line in lines)
